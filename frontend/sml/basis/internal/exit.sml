(* How a program ends. Every program reaches this code, so what only some need goes through the hooks. *)
structure Exit =
struct
  (* Set by OS.Process.atExit, and by streams on writers of the program's own. *)
  val runActions : (unit -> unit) option ref = ref NONE
  val flushWriters : (unit -> unit) option ref = ref NONE

  fun run hook = case !hook of NONE => () | SOME action => action ()

  fun finish () = (run runActions; run flushWriters)

  fun uncaught (e, site) =
    (finish ();
     (_foreign "report_uncaught" : string * string * site -> unit)
       ((_prim "ExnName" : exn -> string) e, (_prim "DescribeExn" : exn -> string) e, site))

  fun terminate status : 'a = ((_foreign "exit" : int -> unit) status; (_prim "Unreachable" : unit -> 'a) ())
end
