(* References that look local but are aliased, escape late, or are made anew in each turn. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

fun aliased same =
  let val a = ref 1 val b = if same then a else ref 1
  in a := 2; b := !b + 10; [!a, !b] end
val () = ints (aliased true @ aliased false)
fun bump (a, b) = (a := !a + 1; b := !b * 2; !a)
val () = let val r = ref 3 in ints [bump (r, r), bump (r, ref 0), !r] end
val outside = ref (ref 0)
fun poke () = !outside := 50
fun escapes late =
  let val r = ref 1
  in r := !r + 1; if late then outside := r else (); poke (); !r end
val () = ints [escapes false, escapes true]
fun turns (0, previous, log) = !previous :: log
  | turns (n, previous, log) =
      let val fresh = ref n in previous := !previous + !fresh; turns (n - 1, fresh, !previous :: log) end
val () = ints (turns (3, ref 100, []))
fun perCall n = let val r = ref n in if n > 0 then r := !r * 10 + perCall (n - 1) + !r else (); !r end
val () = ints [perCall 3]
fun fibonacci n =
  let val (pair, i) = (ref (0, 1), ref n)
  in while !i > 0 do (pair := (#2 (!pair), #1 (!pair) + #2 (!pair)); i := !i - 1); #1 (!pair) end
val () = ints [fibonacci 20]
val cells = Array.array (2, ref 0)
val () = (Array.sub (cells, 0) := 5; ints [!(Array.sub (cells, 1))])
fun reread (a, i, j) = let val x = Array.sub (a, i) in Array.update (a, j, x + 1); Array.sub (a, i) end
val () = ints [reread (Array.array (2, 0), 0, 0), reread (Array.array (2, 0), 0, 1)]
