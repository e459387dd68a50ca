signature UNIX =
sig
  type ('a, 'b) proc
  type signal
  datatype exit_status = W_EXITED | W_EXITSTATUS of Word8.word | W_SIGNALED of signal | W_STOPPED of signal
  val fromStatus : OS.Process.status -> exit_status
  val executeInEnv : string * string list * string list -> ('a, 'b) proc
  val execute : string * string list -> ('a, 'b) proc
  val textInstreamOf : (TextIO.instream, 'a) proc -> TextIO.instream
  val binInstreamOf : (BinIO.instream, 'a) proc -> BinIO.instream
  val textOutstreamOf : ('a, TextIO.outstream) proc -> TextIO.outstream
  val binOutstreamOf : ('a, BinIO.outstream) proc -> BinIO.outstream
  val streamsOf : (TextIO.instream, TextIO.outstream) proc -> TextIO.instream * TextIO.outstream
  val reap : ('a, 'b) proc -> OS.Process.status
  val kill : ('a, 'b) proc * signal -> unit
  val exit : Word8.word -> 'a
end

structure Unix :> UNIX where type signal = Posix.Signal.signal where type exit_status = Posix.Process.exit_status =
struct
  type signal = Posix.Signal.signal
  datatype exit_status = datatype Posix.Process.exit_status

  type child =
    {pid : int, from : Channel.t, to : Channel.t, closers : (unit -> unit) list ref, status : int option ref}
  type ('a, 'b) proc = child

  val fromStatus = Posix.Process.fromStatus
  val toStatus = _prim "Cast" : int -> OS.Process.status

  fun executeInEnv (program, arguments, environment) : child =
    let
      val field =
        SystemCall.filling 3 (fn fields =>
          (_foreign "process_spawn" : string * string vector * string vector * int array -> int)
            (program, vector (OS.Path.file program :: arguments), vector environment, fields))
      fun channel fd = {descriptor = ref fd, name = program}
    in
      {pid = field 0, from = channel (field 1), to = channel (field 2), closers = ref [], status = ref NONE}
    end

  fun execute (program, arguments) = executeInEnv (program, arguments, Posix.ProcEnv.environ ())

  fun closedByReap ({closers, ...} : child, close) stream = (closers := (fn () => close stream) :: !closers; stream)

  val chunkSize = 4096

  fun textInstreamOf (child : child) =
    closedByReap (child, TextIO.closeIn)
      (TextIO.mkInstream (TextIO.StreamIO.mkInstream (TextDescriptorIO.reader (#from child), "")))

  fun binInstreamOf (child : child) =
    closedByReap (child, BinIO.closeIn)
      (BinIO.mkInstream (BinIO.StreamIO.mkInstream (BinDescriptorIO.reader (#from child), vector [])))

  fun textOutstreamOf (child : child) =
    let val writer = TextDescriptorIO.writer (#to child, chunkSize, false)
    in
      closedByReap (child, TextIO.closeOut) (TextIO.mkOutstream (TextIO.StreamIO.mkOutstream (writer, IO.BLOCK_BUF)))
    end

  fun binOutstreamOf (child : child) =
    let val writer = BinDescriptorIO.writer (#to child, chunkSize, false)
    in closedByReap (child, BinIO.closeOut) (BinIO.mkOutstream (BinIO.StreamIO.mkOutstream (writer, IO.BLOCK_BUF))) end

  fun streamsOf child = (textInstreamOf child, textOutstreamOf child)

  (* A child that has stopped reading is no reason to lose its status. *)
  fun finish ({pid, from, to, closers, ...} : child) =
    let val wait = _foreign "process_wait" : int * int * int array -> int
    in
      app (fn close => close () handle IO.Io _ => ()) (!closers);
      app BinDescriptorIO.close [to, from];
      SystemCall.filling 2 (fn fields => wait (pid, 0, fields)) 1
    end

  fun reap (child as {status, ...} : child) =
    (if isSome (!status) then () else status := SOME (finish child); toStatus (valOf (!status)))

  (* The number of a child that was reaped may be another process's by now. *)
  fun kill ({pid, status, ...} : child, signal) =
    if isSome (!status) then raise SystemCall.error "ESRCH"
    else Posix.Process.kill (Posix.Process.K_PROC (Posix.Process.wordToPid (Prim.toWord pid)), signal)

  fun exit status = OS.Process.exit (toStatus (Word8.toInt status))
end
