signature MLTON_EXN =
sig
  val addExnMessager : (exn -> string option) -> unit
  val history : exn -> string list
  val defaultTopLevelHandler : exn -> 'a
  val getTopLevelHandler : unit -> exn -> unit
  val setTopLevelHandler : (exn -> unit) -> unit
  val topLevelHandler : exn -> 'a
end

structure MLtonExn : MLTON_EXN =
struct
  fun addExnMessager messager =
    let val earlier = getOpt (!Messagers.latest, fn _ => NONE)
    in Messagers.latest := SOME (fn e => case messager e of NONE => earlier e | message => message) end

  val history = ExnHistory.places

  fun defaultTopLevelHandler e =
    (MLtonExit.report e; OS.Process.exit OS.Process.failure)

  val chosen : (exn -> unit) option ref = ref NONE
  fun getTopLevelHandler () = getOpt (!chosen, defaultTopLevelHandler)

  (* A handler that raises or returns leaves the program to fail all the same. *)
  fun topLevelHandler e =
    (getTopLevelHandler () e handle raised => defaultTopLevelHandler raised; OS.Process.exit OS.Process.failure)

  fun setTopLevelHandler handler = (chosen := SOME handler; Exit.topLevelHandler := SOME topLevelHandler)
end
