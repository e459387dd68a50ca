fun line parts = print (String.concatWith " " parts ^ "\n")
val bytes = Word8Array.array (5, Byte.charToByte #".")
val () = Byte.packString (bytes, 1, Substring.extract ("xabc", 1, NONE))
val () = line [Byte.unpackString (Word8ArraySlice.full bytes),
               Byte.unpackStringVec (Word8VectorSlice.slice (Byte.stringToBytes "hello", 3, NONE))]
val () = line [(Byte.packString (bytes, 3, Substring.full "abc"); "packed") handle Subscript => "Subscript",
               Int.toString (ord (Byte.byteToChar 0w255))]
