(* Records: labels in any order, numeric labels, selectors, punning and flexible patterns. *)
fun say s = print (s ^ "\n")
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")
fun bools l = print (String.concatWith " " (map Bool.toString l) ^ "\n")

type point = {x : int, y : int, label : string}
val p = {label = "p", y = 2, x = 1}
fun shift ({x, y = old, label} : point) = {x = x + 1, label = label ^ "'", y = old * 10}
fun abscissa ({x as whole : int, ...} : point) = x + whole
val () = (ints [#x (shift p), #y (shift p), abscissa p]; say (#label (shift (shift p))))
val (one, two) = {2 = 20, 1 = 10}
val {10 = tenth, 2 = second, ...} = (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)
val single = {1 = 7}
val {} = ()
val () = ints [one, two, tenth, second, #1 single, #b (#a {a = {b = 3, c = ()}, d = 1.0})]
val () = ints (map #2 [(1, 2, "x"), (3, 4, "y")])
val () = ints [let fun get r = #count r in get {count = 5, other = "o"} end]
val () = bools [{a = 1, b = "x"} = {b = "x", a = 1}, {1 = 1, 2 = 2} = (1, 2), shift p = p]
