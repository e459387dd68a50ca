(* Continuations escape, return twice, and bring back their handlers but not the store. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

open SMLofNJ.Cont
fun product l = callcc (fn exit => foldl (fn (0, _) => throw exit 0 | (n, p) => (print "* "; n * p)) 1 l)
val () = ints [product [2, 3], product [4, 0, 5], 1 + callcc (fn _ => 1)]
fun again () =
  let
    val (count, saved) = (ref 0, ref NONE)
    val fixed = [!count]
    val (n, x, s) = callcc (fn k => (saved := SOME k; (0, 0.5, "s")))
    val fresh = ref 0
  in
    count := !count + 1;
    fresh := !fresh + 1;
    if n < 3 then throw (valOf (!saved)) (n + 1, x * 2.0, s ^ "s") else [n, floor x, size s, !count, !fresh] @ fixed
  end
val () = ints (again ())
fun handlers () =
  let
    val saved = ref NONE
    val n = (100 div callcc (fn k => (saved := SOME k; 5))) handle Div => ~1
  in
    if n > 0 then throw (valOf (!saved)) 0 handle Div => ~2 else n
  end
val () = ints [handlers (), (callcc (fn k => throw k 0 handle Div => 1) + 1 div 0) handle Div => 2]
fun subsets items =
  let
    val (pending, found) = (ref [], ref [])
    fun flip () = callcc (fn k => (pending := k :: !pending; true))
    fun choose [] = 0 | choose (x :: rest) = (if flip () then x else 0) + choose rest
    val sum = choose items
  in
    found := sum :: !found;
    case !pending of [] => !found | k :: rest => (pending := rest; throw k false)
  end
val () = ints (subsets [4, 2, 1])
val () = ints [callcc (fn back => throw (isolate (fn n => throw back (n + 1))) 41)]
