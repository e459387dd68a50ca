fun line parts = print (String.concatWith " " parts ^ "\n")
fun try f = f () handle e => exnName e
fun show items = String.concatWith "," (map Int.toString items)
val uneven = ([1, 2, 3], [10, 20])
val even = ([1, 2], [10, 20])
fun push (a, b, rest) = a + b :: rest
val () = line (map show [ListPair.map op + uneven, ListPair.foldl push [] uneven, ListPair.foldrEq push [] even])
val () = line (map show [#1 (ListPair.unzip (ListPair.zip uneven)), #2 (ListPair.unzip (ListPair.zipEq even))])
val () = line (map Bool.toString [ListPair.all op < uneven, ListPair.allEq op < uneven, ListPair.exists op > uneven])
val () = line (map try [fn () => show (ListPair.mapEq op + uneven), fn () => show (ListPair.foldlEq push [] uneven)])
val () = line [try (fn () => (ListPair.appEq (fn (a, b) => print (show [a, b] ^ " ")) uneven; "equal"))]
