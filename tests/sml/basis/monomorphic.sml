fun line parts = print (String.concatWith " " parts ^ "\n")
val bytes = Word8Array.tabulate (4, fn i => Word8.fromInt (100 * i))
val () = Word8ArraySlice.modify Word8.notb (Word8ArraySlice.slice (bytes, 2, NONE))
val () = line (Word8Vector.foldr (fn (b, rest) => Word8.toString b :: rest) [] (Word8Array.vector bytes))
val () = line [CharVector.map Char.toUpper "text", CharVectorSlice.vector (Substring.extract ("slice", 2, NONE)),
               CharArray.vector (CharArray.array (2, #"x"))]
val () = line [Real.toString (RealArray.foldl op + 0.0 (RealArray.fromList [1.25, 2.0]))]
val () = line [Real32.toString (Real32Vector.sub (Real32Vector.fromList [1.5, 2.5], 1))]
val () = line [Int8.toString (Int8Vector.sub (Int8Vector.fromList [~128], 0)),
               Int16.toString (Int16Array.sub (Int16Array.array (3, ~2), 2))]
val () = line [Word32.toString (Word32VectorSlice.sub (Word32VectorSlice.full (Word32Vector.fromList [0wxFFFFFFFF]),
                                                       0))]
val () = line [Bool.toString (BoolArray.exists not (BoolArray.fromList [true, false])),
               Int.toString (IntArray2.sub (IntArray2.array (2, 2, 5), 1, 1))]
