(* How a program ends. Every program reaches this code, so what only some need goes through one hook. *)
structure Exit =
struct
  type hook = (unit -> unit) option ref

  fun run (hook : hook) = case !hook of NONE => () | SOME action => action ()

  (* For OS.Process.atExit, and then for streams on writers of the program's own. *)
  val runActions : hook = ref NONE
  val flushWriters : hook = ref NONE
  val both : hook = ref NONE

  fun set (hook, action) = (hook := SOME action; both := SOME (fn () => (run runActions; run flushWriters)))

  fun finish () = run both

  fun report (e, site) =
    (_foreign "report_uncaught" : string * string * site -> unit)
      ((_prim "ExnName" : exn -> string) e, (_prim "DescribeExn" : exn -> string) e, site)

  (* For MLton.Exn.setTopLevelHandler. It does not return. *)
  val topLevelHandler : (exn -> unit) option ref = ref NONE
  fun divert e = case !topLevelHandler of NONE => () | SOME handler => handler e

  fun uncaught (e, site) = (divert e; finish (); report (e, site))

  fun terminate status : 'a = ((_foreign "exit" : int -> unit) status; (_prim "Unreachable" : unit -> 'a) ())
end
