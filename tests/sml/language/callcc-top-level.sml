(* The continuation of a top-level declaration is the rest of the program, which binds its names anew each time. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")
fun bools l = print (String.concatWith " " (map Bool.toString l) ^ "\n")

open SMLofNJ.Cont
val saved : int cont option ref = ref NONE
val readers : (unit -> int list) list ref = ref []
val raised : exn list ref = ref []
val turn = callcc (fn k => (saved := SOME k; 1))
val square = turn * turn
val cell = ref turn
structure Inner = struct val items = [turn, square] exception Own end
fun read () = !cell :: Inner.items
val () = (cell := !cell + 10; readers := read :: !readers; raised := Inner.Own :: !raised)
val () = ints (read ())
val () = if turn < 3 then throw (valOf (!saved)) (turn + 1) else ()
val () = app (fn reader => ints (reader ())) (!readers)
val () = bools (map (fn Inner.Own => true | _ => false) (!raised))
