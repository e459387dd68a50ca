(* Large arrays never move, are freed when dead, and keep the young objects that stores and copies put in them. *)
val size = 20000
fun sum a = Array.foldl (fn (l, total) => foldl op+ total l) 0 a
fun show a = print (Int.toString (sum a) ^ "\n")

val large = Array.array (size, List.tabulate (2, fn i => i))
val () = show large

fun store 0 = ()
  | store n = (Array.update (large, n * 100, [n, n]); store (n - 1))
val () = store 100
val () = show large

val small = Array.tabulate (50, fn i => [i])
val () = Array.copy {src = small, dst = large, di = size - 50}
val () = Array.modify (fn _ => []) small
val () = ArraySlice.copy {src = ArraySlice.slice (large, size - 50, NONE), dst = large, di = size - 75}

fun churn 0 = ()
  | churn n = (if sum (Array.array (size + n * 1000, [])) = 0 then churn (n - 1) else print "stale\n")
val () = churn 40
val () = show large

val nested = Array.tabulate (3, fn i => Array.array (size, [i]))
val () = churn 40
val () = Array.app show nested
