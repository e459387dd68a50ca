(* Date follows each change of TZ. *)
fun offsetIn zone = (MLton.ProcEnv.setenv {name = "TZ", value = zone}; Time.toSeconds (Date.localOffset ()))
val () = app (fn zone => print (LargeInt.toString (offsetIn zone) ^ "\n")) ["UTC+4", "UTC+0", "UTC+2"]
