(* How an uncaught exception ends a program that expects MLton. *)
structure MLtonExit =
struct
  fun message e =
    case (Messagers.message e, e) of
      (SOME own, _) => own
    | (_, Fail _) => exnMessage e
    | (_, Runtime.SysErr _) => exnMessage e
    | (_, IO.Io _) => exnMessage e
    | _ => exnName e

  val line = _foreign "report_line" : string -> unit

  fun report e =
    (line ("unhandled exception: " ^ message e);
     if (_prim "KeepsHistory" : unit -> bool) () then
       case ExnHistory.places e of
         [] => ()
       | places => (line "with history:"; List.app (fn place => line ("\t" ^ place)) places)
     else ())

  fun uncaught (e, _ : site) : unit = (Exit.divert e; report e; Exit.finish (); Exit.terminate 1)
end
