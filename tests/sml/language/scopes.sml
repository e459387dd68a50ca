(* Static scope through shadowing, simultaneous bindings, local, open and val rec. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

val x = 1
fun get () = x
val x = 2 and y = x
local val x = 10 val hidden = x + y in val z = hidden + x end
val () = ints [get (), x, y, z, let val (x, y) = (y, x) in 10 * x + y end]
structure A = struct val x = 100 structure B = struct val y = 200 end end
structure B = struct val y = 300 end
val () = ints [let open A B in x + y end, let open A open B in x + y end, x]
fun f n = n + 1
val f = fn n => f (f n)
val g = f
val rec f = fn 0 => 0 | n => g (f (n - 1)) and h : int -> int = fn n => f n + 1
val () = ints [g 0, h 3];
6 * 7;
val () = ints [it]
val counter = ref 0
val () = while !counter < 5 do (counter := !counter + 2; print "turn ")
val () = ints [let in !counter; !counter + 1 end]
