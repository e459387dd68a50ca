(* Coroutines of different depths keep their own numbers, reals, pointers and handlers across switches. *)
structure Cont = SMLofNJ.Cont
exception Bottom of int

val waiting : unit Cont.cont list ref = ref []
fun next () =
  case !waiting of
    [] => raise Fail "nobody waits"
  | k :: rest => (waiting := rest; Cont.throw k ())
fun yield () = Cont.callcc (fn k => (waiting := !waiting @ [k]; next ()))

val running = ref 0
fun spawn body =
  Cont.callcc (fn k => (waiting := !waiting @ [k]; running := !running + 1; body (); running := !running - 1; next ()))

fun descend (0, total) = raise Bottom total
  | descend (n, total) =
      let
        val (half, cell) = (real n / 2.0, [n, total])
      in
        if n mod 7 = 0 then yield () else ();
        (if n = 3 then descend (n - 1, total + n) handle Bottom sum => (yield (); real sum)
         else descend (n - 1, total + n))
        + (if n mod 11 = 0 then yield () else (); half + real (hd cell))
      end

val () = app (fn depth => spawn (fn () => print (Real.toString (descend (depth, 0)) ^ "\n"))) [200, 20, 100]
fun join () = if !running > 0 then (yield (); join ()) else print "done\n"
val () = join ()
