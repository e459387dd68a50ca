(* Handlers are dynamic, and exceptions are values that carry anything. *)
fun say s = print (s ^ "\n")

exception Plain and Count of int and Mixed of real * string * int list and Inner of exn and Action of int -> int
exception Alias = Count
fun describe Plain = "plain"
  | describe (Alias 0) = "zero"
  | describe (Count n) = Int.toString n
  | describe (Mixed (x, s, l)) = s ^ Int.toString (floor x + length l)
  | describe (Inner e) = "inner " ^ describe e
  | describe (Action f) = Int.toString (f 1)
  | describe other = exnName other
val all = [Plain, Count 0, Alias 3, Mixed (2.5, "m", [1]), Inner (Inner Div), Action (fn n => n + 8), Fail "f"]
val () = app (fn e => say ((raise e) handle caught => describe caught)) all
val escaped = (fn () => raise Plain) handle Plain => (fn () => "the handler has gone")
val () = say (escaped () handle Plain => "the caller's handler")
val () =
  say (((raise Count 1) handle Count n => raise Count (n + 1) | _ => "a sibling") handle Count n => Int.toString n)
val () = say ((raise (raise Plain)) handle Plain => "the operand first")
fun finally (body, cleanup) = (body () handle e => (cleanup (); raise e)) before cleanup ()
fun nest 0 = raise Count 7
  | nest n = finally (fn () => nest (n - 1), fn () => print (Int.toString n ^ " "))
val () = say (nest 3 handle e => describe e)
