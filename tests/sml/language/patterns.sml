(* The first arm that matches wins, through nested, layered, list and reference patterns. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

datatype shape = Dot | Line of int | Box of {w : int, h : int} | Pair of shape * shape
fun classify (Pair (Dot, Dot)) = 0
  | classify (Pair (Line 0, _)) = 1
  | classify (Pair (_, Line 0)) = 2
  | classify (Pair (inner as Pair _, Box {w = 1, h})) = 100 * h + classify inner
  | classify (Pair (a, b)) = 10 + classify a + classify b
  | classify (Box {h = 0, ...}) = 3
  | classify (Box {w, h}) = w * h
  | classify _ = 4
val () = ints (map classify
  [ Pair (Dot, Dot), Pair (Line 0, Line 0), Pair (Line 1, Line 0), Pair (Pair (Dot, Line 0), Box {w = 1, h = 5})
  , Pair (Pair (Dot, Dot), Box {w = 2, h = 5}), Box {w = 9, h = 0}, Line 7 ])
fun three (true, false, _) = 1 | three (false, _, true) = 2 | three (_, true, false) = 3 | three _ = 4
val both = [false, true]
val () = ints (List.concat (map (fn a => List.concat (map (fn b => map (fn c => three (a, b, c)) both) both)) both))
fun lists [] =
  0 | lists [[x]] = x | lists ([] :: rest) = 1 + lists rest | lists ((_ :: x :: _) :: _) = ~x | lists _ = 99
val () = ints (map lists [[], [[5]], [[], [], [7]], [[1, 2, 3]], [[1], [2]]])
fun take (cell as ref (SOME n)) = (cell := NONE; n) | take (ref NONE) = 0
val cell = ref (SOME 8)
val () = ints [take cell, take cell]
fun sparse ~1000000 =
  1 | sparse 0 = 2 | sparse 1 = 3 | sparse 2 = 4 | sparse 4 = 5 | sparse 1000000000 = 6 | sparse _ = 7
val () = ints (map sparse [~1000000, ~1, 0, 1, 2, 3, 4, 5, 1000000000])
