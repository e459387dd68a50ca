(* Critical sections, in which no signal handler or finalizer starts. *)
structure Critical =
struct
  val depth = ref 0
  (* What is to be done when the outermost section ends. *)
  val deferred : (unit -> unit) option ref = ref NONE

  fun enter () = depth := !depth + 1

  fun leave () =
    (depth := !depth - 1;
     case (!depth, !deferred) of
       (0, SOME action) => (deferred := NONE; action ())
     | _ => ())

  fun run action = (enter (); (action () handle e => (leave (); raise e)) before leave ())
end

(* Signals, and the deaths of finalizable values. Only a program that can reach `listen` is compiled to look for them. *)
structure Events =
struct
  val lastSignal = 64
  (* An event's number is that of its signal, or this. *)
  val weakPointerEmptied = 0

  (* A reaction starts in a critical section, which it ends. *)
  val reactions : (unit -> unit) option array = Array.array (lastSignal + 1, NONE)
  val restart = ref true

  fun react event =
    let
      val () = Critical.enter ()
      val text = Runtime.takeText ((_foreign "event_text_size" : unit -> int) ())
    in
      getOpt (Array.sub (reactions, event), Critical.leave) ();
      (_foreign "event_restore_text" : string -> unit) text
    end

  fun dispatch () =
    if !Critical.depth > 0 then Critical.deferred := SOME dispatch
    else case (_foreign "event_next" : unit -> int) () of ~1 => () | event => (react event; dispatch ())

  (* Says whether a system call that a signal interrupted is to be made again. *)
  fun hook () = (dispatch (); !restart orelse !Critical.depth > 0)

  fun listen (event, reaction) =
    (Array.update (reactions, event, SOME reaction);
     (_foreign "event_set_hook" : (unit -> bool) vector -> unit) (Held.one hook))

  fun forget event = Array.update (reactions, event, NONE)

  (* A reaction that comes back to the code that it interrupted, which must not see its exceptions. *)
  fun simply action () = (action () handle e => MLtonExn.topLevelHandler e; Critical.leave ())
end
