fun line parts = print (String.concatWith " " parts ^ "\n")
fun try f = f () handle e => exnName e
fun show items = "[" ^ String.concatWith "," (map Int.toString items) ^ "]"
val items = List.tabulate (5, fn i => i * i)
fun even n = n mod 2 = 0
val () = line (map show [items, rev items, items @ [7], [] @ items, List.revAppend (items, [7]),
                         List.concat [[1], [], [2, 3]]])
val () = line (map show [List.take (items, 2), List.drop (items, 5), List.filter even items,
                         #2 (List.partition even items)])
val () = line (map show [foldl op :: [] items, foldr op :: [] items, List.mapPartial (Option.filter even) items])
val () = line (map Int.toString [length items, List.last items, List.nth (items, 3),
                                 valOf (List.find (fn n => n > 1) items)])
val () = line (map Bool.toString [List.exists even [], List.all even [], List.collate Int.compare ([1], [1, 0]) = LESS])
val () = line (map try [fn () => show (List.take (items, 6)), fn () => show (List.take (items, ~1)),
                        fn () => show (List.drop (items, ~1)), fn () => show [List.nth (items, 5)],
                        fn () => show (tl []),
                        fn () => show [List.last []], fn () => show (List.tabulate (~1, abs))])
(* Effects happen from left to right. *)
val _ = (map (print o Int.toString) items, List.tabulate (3, print o Int.toString), print "\n")
