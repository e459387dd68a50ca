signature COMMAND_LINE =
sig
  val name : unit -> string
  val arguments : unit -> string list
end

structure CommandLine : COMMAND_LINE =
struct
  (* The name is number 0. Past the last, the result is negative. *)
  val argument = _foreign "command_argument" : int -> int

  fun argumentsFrom i =
    let val count = argument i in if count < 0 then [] else Runtime.takeText count :: argumentsFrom (i + 1) end

  fun name () = Runtime.checkedText (argument 0)
  fun arguments () = argumentsFrom 1
end
