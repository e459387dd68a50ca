structure PosixProcess : POSIX_PROCESS =
struct
  open Runtime SystemCall

  type signal = int
  type pid = int

  val wordToPid = Prim.toInt
  val pidToWord = Prim.toWord

  fun fork () = case checked ((_foreign "process_fork" : unit -> int) ()) of 0 => NONE | child => SOME child

  fun replace (program, searching, arguments, environment) =
    raise failure ((_foreign "process_execute" : string * bool * string vector * string vector -> int)
                     (program, searching, vector arguments, vector environment))

  fun exece (path, arguments, environment) = replace (path, false, arguments, environment)
  fun exec (path, arguments) = replace (path, false, arguments, PosixProcEnv.environ ())
  fun execp (file, arguments) = replace (file, true, arguments, PosixProcEnv.environ ())

  datatype waitpid_arg = W_ANY_CHILD | W_CHILD of pid | W_SAME_GROUP | W_GROUP of pid
  datatype exit_status = W_EXITED | W_EXITSTATUS of word8 | W_SIGNALED of signal | W_STOPPED of signal

  (* A status is numbered as by the runtime: the low byte is what a shell would give, and the next says why. *)
  fun decode status =
    case (status div 256, status mod 256) of
      (0, 0) => W_EXITED
    | (0, code) => W_EXITSTATUS (Word8.fromInt code)
    | (1, code) => W_SIGNALED (code - 128)
    | (_, code) => W_STOPPED (code - 128)

  fun fromStatus status = decode ((_prim "Cast" : OS.Process.status -> int) status)

  structure W =
  struct
    val untraced = constant "WUNTRACED"
    structure Flags = BitFlags (val all = untraced)
    open Flags
  end

  fun waitFor (children, flags) =
    let
      val which = case children of W_ANY_CHILD => ~1 | W_CHILD pid => pid | W_SAME_GROUP => 0 | W_GROUP pid => ~pid
      val field =
        filling 2 (fn fields => (_foreign "process_wait" : int * int * int array -> int) (which, W.flags flags, fields))
    in
      (field 0, decode (field 1))
    end

  val waitpid = waitFor
  fun wait () = waitFor (W_ANY_CHILD, [])

  fun waitpid_nh (children, flags) =
    case waitFor (children, constant "WNOHANG" :: flags) of (0, _) => NONE | ended => SOME ended

  fun exit status = OwnProcess.terminate (Word8.toInt status)

  datatype killpid_arg = K_PROC of pid | K_SAME_GROUP | K_GROUP of pid

  fun kill (target, signal) =
    check ((_foreign "process_kill" : int * int -> int)
             (case target of K_PROC pid => pid | K_SAME_GROUP => 0 | K_GROUP pid => ~pid, signal))

  fun alarm time = ofSeconds (checked ((_foreign "process_alarm" : int -> int) (seconds time)))
  val pause = _foreign "process_pause" : unit -> unit

  fun sleep time =
    Nanoseconds.toTime ((_foreign "process_sleep_until_signal" : int -> int) (Nanoseconds.fromTime time))
end
