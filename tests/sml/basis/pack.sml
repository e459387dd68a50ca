fun line parts = print (String.concatWith " " parts ^ "\n")
fun try f = f () handle e => exnName e
fun hex bytes = Word8Vector.foldr (fn (b, rest) => StringCvt.padLeft #"0" 2 (Word8.toString b) ^ rest) "" bytes
val bytes = Word8Vector.tabulate (9, fn i => Word8.fromInt (0x7C + i))
val () = line (map LargeWord.toString [PackWord16Big.subVec (bytes, 1), PackWord16Little.subVecX (bytes, 3),
                                       PackWord32Little.subVec (bytes, 1),
                                       PackWord32Big.subVecX (bytes, 1), PackWord64Big.subVec (bytes, 0)])
val target = Word8Array.array (8, 0w0)
val () = (PackWord32Big.update (target, 0, 0wx1122334455); PackWord16Little.update (target, 3, 0wxABCD))
val () = line [hex (Word8Array.vector target), LargeWord.toString (PackWord32Little.subArr (target, 1))]
val () = line (map (fn i => try (fn () => LargeWord.toString (PackWord32Big.subVec (bytes, i))))
                 [~1, 2, valOf Int.maxInt])
val () = line [hex (PackRealBig.toBytes ~1.5), hex (PackReal32Little.toBytes 1.5),
               Real.toString (PackReal64Little.fromBytes (PackRealLittle.toBytes 0.1))]
