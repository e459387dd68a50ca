(* Lazy bindings are evaluated at their first use, in any order, and may tie knots. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

val rec lazy a = (print "a "; b + c) and lazy b = (print "b "; c * 2) and lazy c = (print "c "; 5)
val rec lazy unused = print "never "
val () = print "start "
val () = ints [a, a, b]
datatype stream = More of int * (unit -> stream)
fun take (0, _) = [] | take (n, More (x, rest)) = x :: take (n - 1, rest ())
val rec lazy ping = More (1, fn () => pong) and lazy pong = More (2, fn () => ping)
val () = ints (take (5, pong))
fun cycle broken =
  let val rec lazy x = if broken then 1 else y + 1 and lazy y = x * 2
  in y handle Lazy.BlackHole => ~1 end
val () = ints [cycle true, cycle false, cycle true]
val rec lazy table = Vector.tabulate (20, fn n => fn () => if n < 2 then n else entry (n - 1) + 2)
and lazy entry = (print "entry "; fn n => Vector.sub (table, n) ())
val () = ints [entry 5, entry 19]
val rec lazy failing = (print "once "; 1 div 0)
val () = ints [failing handle Div => 1, failing handle Div => 2]
structure Config = struct val rec lazy width = (print "width "; 2 * margin) and lazy margin = 4 end
val () = (print "declared "; ints [Config.width, Config.width])
val lazy = 3
val () = ints [lazy]
