(* Each evaluation of an exception declaration makes a new exception. *)
fun say s = print (s ^ "\n")
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

fun make () =
  let exception Own of int
  in (fn n => raise Own n, fn f => f () handle Own n => n) end
val (throwA, catchA) = make () : (int -> int) * ((unit -> int) -> int)
val (throwB, catchB) = make () : (int -> int) * ((unit -> int) -> int)
val () = ints [catchA (fn () => 100 + catchB (fn () => throwA 1)), catchA (fn () => 100 + catchB (fn () => throwB 2))]
fun descend (n, outer) =
  let exception Here
  in (if n = 0 then raise outer else descend (n - 1, if n = 3 then Here else outer)) handle Here => n end
val () = ints [descend (5, Div)]
fun loop (0, _, hits) = hits
  | loop (n, previous, hits) =
      let exception Turn
      in loop (n - 1, Turn, (raise previous) handle Turn => hits + 1 | _ => hits) end
val () = ints [loop (4, Div, 0)]
functor Fresh () = struct exception E end
structure A = Fresh () and B = Fresh ()
structure C = A
val () = app (fn e => say ((raise e) handle B.E => "B" | C.E => "A")) [A.E, B.E]
exception Shadowed
val old = Shadowed
exception Shadowed
val () = say ((raise old) handle Shadowed => "new" | _ => "old")
