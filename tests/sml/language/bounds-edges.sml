(* Subscript is raised just past either end, also in loops whose other checks can be removed. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

val (top, bottom) = (valOf Int.maxInt, valOf Int.minInt)
val a = Array.tabulate (4, fn i => 10 + i)
fun try f x = f x handle Subscript => ~1 | Size => ~2
val places = [bottom, ~1, 0, 3, 4, top div 4 + 1, top]
val () = ints (map (try (fn i => Array.sub (a, i))) places)
val () = ints (map (try (fn i => (Array.update (a, i, 10 + i mod 4); 0))) places)
val () = ints (map (try (fn i => Vector.sub (Array.vector a, i))) places)
val () = ints (map (try (fn i => ord (String.sub ("abcd", i)))) places)
val () = ints (map (try (fn i => if i < Array.length a then Array.sub (a, i) else 0)) places)
val () = ints (map (try (fn i => if i >= 0 andalso i <= Array.length a then Array.sub (a, i) else 0)) places)
val () = ints (map (try (fn i => (Array.sub (a, i); 0))) places)
val () = ints (map (try (fn i => Array.sub (a, Int.rem (i, 4)))) places)
fun visit (from, continue, step, place) =
  let
    val seen = ref []
    fun loop i = if continue i then (seen := Array.sub (a, place i) :: !seen; loop (i + step)) else ()
  in
    loop from handle Subscript => seen := ~1 :: !seen; ints (rev (!seen))
  end
val () = visit (0, fn i => i < Array.length a, 1, fn i => i)
val () = visit (0, fn i => i <= Array.length a, 1, fn i => i)
val () = visit (0, fn i => i < Array.length a, 1, fn i => i + 1)
val () = visit (3, fn i => i >= 0, ~1, fn i => i - 1)
val () = visit (1, fn i => i < Array.length a, ~1, fn i => i)
val () = visit (1, fn i => i <> Array.length a, 2, fn i => i)
fun shrinking (array, i) =
  if i < Array.length a then Array.sub (array, i) + shrinking (Array.array (2, i), i + 1) else 0
val () = ints [try shrinking (a, 0), try (fn n => Array.length (Array.array (n, 0))) ~1]
