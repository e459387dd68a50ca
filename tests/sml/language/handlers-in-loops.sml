(* A handler sees the variables and references as they were when the exception was raised. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

exception Skip and Stop of int
fun check i = if i mod 3 = 0 then raise Skip else if i = 10 then raise Stop i else i
fun loop (i, total) = loop (i + 1, total + check i handle Skip => total + 100)
val () = ints [loop (1, 0) handle Stop i => i]
fun progress () =
  let
    val (i, steps, weight) = (ref 0, ref 0, ref 0.0)
    fun turn () = (steps := !steps + 1; weight := !weight + 0.5; check (!i); steps := !steps + 10)
  in
    (while true do (i := !i + 1; turn () handle Skip => steps := !steps + 1000)) handle Stop n => i := !i + n;
    [!i, !steps, floor (!weight)]
  end
val () = ints (progress ())
fun stacked n =
  (if n = 0 then raise Stop 0 else stacked (n - 1)) handle Stop k => if k < 5 then raise Stop (k + 1) else n
val () = ints [stacked 20]
fun retry (n, log) = (check n :: log) handle Skip => retry (n * 2 + 1, n :: log) | Stop _ => retry (n + 2, ~n :: log)
val () = ints (retry (10, []))
fun stages n =
  let val stage = ref 0
  in (stage := 1; 10 div n; stage := 2; chr (n * 100); stage := 3; valOf Int.maxInt + n; 0) handle _ => !stage end
val () = ints (map stages [0, 5, 1])
fun popped n = (check 1 handle Skip => ~1) + check n
val () = ints [popped 3 handle Skip => 77]
fun kept (a, x, l) = (check a; []) handle Skip => a :: floor x :: l
val () = ints (kept (6, 2.5, List.tabulate (3, fn i => i)))
