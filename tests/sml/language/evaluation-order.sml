(* Everything is evaluated from left to right as it is written, whatever the order of a record's labels. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

fun t s x = (print s; x)
val _ = (t "a" 1, t "b" 2, t "c" 3)
val _ = {z = t "d" 1, a = t "e" 2, 1 = t "f" 3}
val _ = [t "g" 1, t "h" 2] @ t "i" []
val _ = t "j" (fn x => t "l" (fn y => t "n" (x + y))) (t "k" 1) (t "m" 2)
val _ = t "o" 1 :: t "p" []
val _ = t "q" false andalso t "!" true orelse t "r" true orelse t "!" true
val _ = t "s" (ref 0) := t "t" 1
val _ = t "u" 1 before t "v" ()
val x = t "w" 1 and y = t "x" 2
val _ = (t "y" 1, raise Div, t "!" 2) handle Div => (t "z\n" 0, 0, 0)
val r = ref 1
val (a, (), b) = (!r, r := 2, !r)
val () = ints [a, b, !r + (r := 10; !r) + !r]
fun staged x = (print "once "; fn y => x + y)
val add = staged 1
val () = ints [add 1, add 2]
