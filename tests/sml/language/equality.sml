(* Equality is structural, except that references and arrays are compared by identity. *)
fun bools l = print (String.concatWith " " (map Bool.toString l) ^ "\n")

datatype 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
fun build 0 _ = Leaf | build n x = Node (build (n - 1) x, x, build (n - 1) x)
fun member x = List.exists (fn y => x = y)
val () = bools [build 3 "a" = build 3 (str #"a"), build 3 1 = build 3 2, build 2 () = build 3 (), build 1 [1] <> Leaf]
val () = bools [member (1, "b") [(1, "a"), (1, "b")], member [SOME 0w1] [[], [NONE]], member {} [()], member #"c" []]
val (r, s) = (ref 1, ref 1)
val (u, v) = (ref (), ref ())
val () = bools [r = r, r = s, (r, 1) = (r, 1), [r] = [s], u = u, u = v]
val (f, x) = (ref (fn n : int => n), ref 1.0)
val () = bools [f = f, x = x, x = ref 1.0]
val (a, b) = (Array.array (2, 0), Array.array (2, 0))
val () = bools [a = a, a = b, Array.vector a = Array.vector b, vector [1, 2] = vector [1], vector ["x"] = vector ["x"]]
datatype cycle = Cycle of cycle option ref
val link = ref NONE
val () = link := SOME (Cycle link)
val () = bools [!link = SOME (Cycle link), Cycle link = Cycle (ref (!link))]
val large = IntInf.pow (7, 40)
val () = bools [SOME large = SOME (IntInf.pow (49, 20)), [large] = [large + 1], (large - large, 1) = (0, 1)]
val () = bools ["abcdefghi" = "abcdefgh" ^ "i", "abcdefghi" = "abcdefgh" ^ "j", "a\000" = "a", "" = concat []]
