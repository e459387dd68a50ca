(* Greets its arguments. host.c calls it. *)
val greeted = ref 0

fun greet name = (greeted := !greeted + 1; print ("Hello, " ^ name ^ "!\n"))

val () = app greet (CommandLine.arguments ())
val () = print (Int.toString (!greeted) ^ " greeted\n")
