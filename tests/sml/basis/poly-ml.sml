(* Poly/ML prints the same. *)
fun say text = print (text ^ "\n")
datatype 'a tree = Leaf | Node of 'a tree * 'a * 'a tree | Named of {name : string} | Maybe of int option
infix 5 ++
datatype sum = ++ of sum * sum | One of int
structure Hidden :> sig type t val it : t end = struct type t = int val it = 1 end
exception Pair of int * string and Bare and Wrapped of int option
val () = say (PolyML.makestring (~7, 0w31, 0w3 : Word8.word, ~1.0E20, 0.1, 100.0, 1.0 / 0.0, #"\n", "a\"b", true, ()))
val () = say (PolyML.makestring (12345678901234567890 : IntInf.int, {b = [SOME "x y", NONE], a = {1 = LESS}}, not))
val () = say (PolyML.makestring [Node (Leaf, 1, Node (Leaf, 2, Leaf)), Named {name = "n"}, Maybe (SOME ~1)])
val () = say (PolyML.makestring (One 1 ++ One 2, Hidden.it, ref (SOME 1), SOME (ref 1), SOME (SOME [1])))
val () = say (PolyML.makestring (vector [1, 2], Array.array (2, "a"), SOME (vector [[1]]), vector [] : int vector))
val () = say (PolyML.makestring [Pair (1, "a"), Bare, Wrapped (SOME 1), Fail "no way"])
val () = say (PolyML.makestring (SOME Bare, SOME (Fail "x")))

(* Nothing is cut short. *)
val () = say (PolyML.makestring (List.tabulate (30, fn i => i)))
val () = say (PolyML.makestring (foldl (fn (n, tree) => Node (Leaf, n, tree)) Leaf (List.tabulate (12, fn i => i))))

(* The type is the one where the function is named. *)
fun unknown x = PolyML.makestring [(x, 1)]
fun check show (wanted, got) = say (if wanted = got then "passed" else show wanted ^ " <> " ^ show got)
val () = say (unknown "text")
val () = check PolyML.makestring (SOME 12, Int.fromString "twelve")
val () = app (say o PolyML.makestring) [(1, "one")]
val () = say (Int.toString (PolyML.print 20 + #1 (PolyML.print (say "once"; (22, "b")))))
