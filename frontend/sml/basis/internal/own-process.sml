structure OwnProcess : OS_PROCESS =
struct
  type status = int

  val success = 0
  val failure = 1
  fun isSuccess status = status = success

  fun system command = Runtime.checked ((_foreign "process_system" : string -> int) command)

  val actions : (unit -> unit) list ref = ref []
  val exiting = ref false

  (* Each action is taken off the list before it runs, so one that calls `exit` carries on with the rest. *)
  fun runActions () =
    (exiting := true;
     case !actions of
       [] => ()
     | action :: others => (actions := others; action () handle _ => (); runActions ()))

  fun atExit action =
    if !exiting then () else (actions := action :: !actions; Exit.set (Exit.runActions, runActions))

  fun exit status = (Exit.finish (); Exit.terminate status)

  (* What is buffered is still written, except for a program that expects MLton, which drops it. *)
  fun terminate status =
    (if (_prim "AsMLton" : unit -> bool) () then (_foreign "file_drop_buffered" : unit -> unit) () else ();
     Exit.terminate status)

  fun getEnv name =
    let val count = (_foreign "process_environment" : string -> int) name
    in if count < 0 then NONE else SOME (Runtime.takeText count) end

  fun sleep time = (_foreign "process_sleep" : int -> unit) (Nanoseconds.fromTime time)
end
