fun line parts = print (String.concatWith " " parts ^ "\n")
structure U : UNSAFE = Unsafe
val (chars, large, flags) = (U.CharArray.create 2, U.IntInfArray.create 3, U.Array.create (2, "x"))
val () = (U.CharArray.update (chars, 0, #"o"); U.CharArray.update (chars, 1, #"k"); U.Array.update (flags, 1, "y"))
val () = line [CharArray.vector chars, IntInf.toString (U.IntInfArray.sub (large, 2)), U.Array.sub (flags, 1),
               Real.toString (U.Real64Vector.sub (Real64Vector.fromList [1.5], 0)),
               LargeWord.toString (U.PackWord16Big.subVec (Byte.stringToBytes "\001\002", 0))]
val () = line [Int.toString (Unsafe.Word8Array.length (Unsafe.Word8Array.create 4)),
               str (Unsafe.CharVector.sub ("", 0)) handle Subscript => "Subscript"]
