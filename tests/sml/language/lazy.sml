(* A suspension runs at most once, and remembers a value, an exception or that it needs itself. *)
fun say s = print (s ^ "\n")
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

val noisy = Lazy.delay (fn () => (print "run "; (1.5, "pair", [2])))
val never = Lazy.delay (fn () => print "never ")
val () = say (#2 (Lazy.force noisy) ^ #2 (Lazy.force noisy))
exception Failed of int ref
val failing : int Lazy.susp = Lazy.delay (fn () => (print "tried "; raise Failed (ref 0)))
val outer = Lazy.delay (fn () => 1 + Lazy.force failing)
fun attempt s = Lazy.force s handle Failed count => (count := !count + 1; !count)
val () = ints (map attempt [outer, failing, outer])
val self = ref (Lazy.delay (fn () => 0))
val () = self := Lazy.delay (fn () => Lazy.force (!self) + 1)
val () = ints [Lazy.force (!self) handle Lazy.BlackHole => ~1, Lazy.force (!self) handle Lazy.BlackHole => ~2]
val () = self := Lazy.delay (fn () => Lazy.force (!self) handle Lazy.BlackHole => 9)
val () = ints [Lazy.force (!self), Lazy.force (!self)]
datatype stream = More of int * stream Lazy.susp
fun from n = More (n, Lazy.delay (fn () => from (n + 1)))
fun take (0, _) = [] | take (n, More (x, rest)) = x :: take (n - 1, Lazy.force rest)
val naturals = from 0
val () = ints (take (3, naturals) @ take (5, naturals))
val () = ints [Lazy.force (Lazy.force (Lazy.delay (fn () => Lazy.delay (fn () => 4))))]
