(* A tuple that doubles at each step has 256 leaves, yet is passed, stored and compared like any other. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")
fun bools l = print (String.concatWith " " (map Bool.toString l) ^ "\n")

fun pair x = (x, x)
fun four x = pair (pair x)
fun sixteen x = four (four x)
fun huge x = sixteen (sixteen x)
fun both f (a, b) = f a + f b : int
fun sum16 f = both (both (both (both f)))
fun sum t = sum16 (sum16 size) t
val cell = ref (huge "a")
val array = Array.array (2, !cell)
fun grow (0, t) = t | grow (n, (a, _)) = grow (n - 1, (#2 (huge (Int.toString n ^ "x")), a))
val () = Array.update (array, 1, grow (1, !cell))
val () = cell := grow (3, !cell)
val () = ints [sum (!cell), sum (Array.sub (array, 0)), sum (Array.sub (array, 1))]
val () = bools [huge "a" = Array.sub (array, 0), !cell = Array.sub (array, 1)]
