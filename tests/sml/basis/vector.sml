fun line parts = print (String.concatWith " " parts ^ "\n")
fun try f = f () handle e => exnName e
fun show v = "[" ^ String.concatWith "," (Vector.foldr (fn (n, rest) => Int.toString n :: rest) [] v) ^ "]"
val v = Vector.tabulate (5, fn i => 10 * i)
val () = line (map show [v, Vector.update (v, 1, 7), Vector.concat [v, vector [], vector [1]], Vector.mapi op + v])
val () = line (map Int.toString [Vector.foldli (fn (i, x, n) => 2 * n + i * x) 0 v,
                                 #1 (valOf (Vector.findi (fn (_, x) => x > 15) v))])
val () = line (map Bool.toString [v = Vector.map abs v, Vector.all (fn x => x < 40) v,
                                  Vector.collate Int.compare (v, vector [0]) = GREATER])
val () = line (map try [fn () => show (Vector.update (v, 5, 0)), fn () => Int.toString (Vector.sub (v, ~1)),
                        fn () => show (Vector.tabulate (~1, abs)),
                        fn () => show (Vector.tabulate (Vector.maxLen + 1, abs))])

structure S = VectorSlice
val middle = S.slice (v, 1, SOME 3)
val () = line (map show [S.vector middle, S.mapi op + middle, S.concat [S.subslice (middle, 2, NONE), middle],
                         S.vector (#2 (valOf (S.getItem middle)))])
val () = line (map Int.toString [S.sub (middle, 0), S.foldri (fn (i, x, n) => 100 * n + x + i) 0 middle,
                                 #2 (S.base middle)])
val () = line (map try [fn () => show (S.vector (S.slice (v, 5, NONE))),
                        fn () => show (S.vector (S.slice (v, 6, NONE))),
                        fn () => show (S.vector (S.slice (v, 1, Int.maxInt))),
                        fn () => Int.toString (S.sub (middle, 3))])
