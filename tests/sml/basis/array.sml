fun line parts = print (String.concatWith " " parts ^ "\n")
fun try f = f () handle e => exnName e
fun show a = String.concatWith "," (Array.foldr (fn (n, rest) => Int.toString n :: rest) [] a)
fun after change = let val a = Array.tabulate (6, fn i => i) in try (fn () => (change a; show a)) end
val () = line (map after [fn a => Array.update (a, 0, 9), Array.modify ~, Array.modifyi op *,
                          fn a => Array.update (a, 6, 9)])
val () = line (map after [fn a => Array.copy {src = Array.array (2, 7), dst = a, di = 4},
                          fn a => Array.copy {src = Array.array (2, 7), dst = a, di = 5},
                          fn a => Array.copyVec {src = vector [8], dst = a, di = ~1}])
val () = line (map Bool.toString [Array.fromList [1] = Array.fromList [1], Array.array (0, 1) = Array.array (0, 1)])

structure S = ArraySlice
(* Overlapping copies, in both directions. *)
val () = line (map after [fn a => S.copy {src = S.slice (a, 0, SOME 4), dst = a, di = 2},
                          fn a => S.copy {src = S.slice (a, 2, NONE), dst = a, di = 0},
                          fn a => S.copyVec {src = VectorSlice.slice (vector [7, 8, 9], 1, NONE), dst = a, di = 1}])
val () = line (map after [fn a => S.modifyi (fn (i, _) => ~i) (S.slice (a, 3, NONE)),
                          fn a => S.update (S.slice (a, 1, SOME 2), 1, 9),
                          fn a => S.update (S.slice (a, 1, SOME 2), 2, 9)])

(* A vector made from an array is a copy, and elements may mix pointers with numbers. *)
val pairs = Array.tabulate (3, fn i => (real i, Int.toString i))
val frozen = Array.vector pairs
val () = S.copy {src = S.slice (pairs, 1, NONE), dst = pairs, di = 0}
val () = line [#2 (Array.sub (pairs, 0)), #2 (Vector.sub (frozen, 0))]
