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

  fun uncaught (e, _ : site) : unit =
    (Exit.divert e;
     (_foreign "report_line" : string -> unit) ("unhandled exception: " ^ message e);
     Exit.finish ();
     Exit.terminate 1)
end
