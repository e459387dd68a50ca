(* Equality at a non-regular datatype descends through ever larger instances. *)
fun bools l = print (String.concatWith " " (map Bool.toString l) ^ "\n")

datatype 'a nest = Flat of 'a | Deeper of ('a * 'a) nest
fun four (a, b, c, d) = Deeper (Deeper (Flat ((a, b), (c, d))))
val () =
  bools [four (1, 2, 3, 4) = four (1, 2, 3, 4), four (1, 2, 3, 4) = four (1, 2, 3, 5), Flat 1 = four (1, 1, 1, 1)]
val () = bools [Deeper (Flat ("a", "b")) = Deeper (Flat ("a", str #"b"))]
