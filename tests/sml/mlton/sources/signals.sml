structure Signal = MLton.Signal and Thread = MLton.Thread
structure Handler = Signal.Handler and Mask = Signal.Mask
val (usr1, alrm) = (Posix.Signal.usr1, Posix.Signal.alrm)

fun send () = Posix.Process.kill (Posix.Process.K_PROC (Posix.ProcEnv.getpid ()), usr1)
val count = ref 0
fun counted what wanted = is what (Int.toString wanted) (Int.toString (!count))

val () = holds "at first" (Handler.isDefault (Signal.getHandler usr1))
val () = (Signal.setHandler (usr1, Handler.ignore); send (); holds "ignored" (Handler.isIgnore (Signal.getHandler usr1)))
val () = Signal.setHandler (usr1, Handler.simple (fn () => count := !count + 1))
val () = holds "handled" (map (fn signal => Mask.isMember (Signal.handled (), signal)) [usr1, alrm] = [true, false])
val () = (send (); while !count < 1 do ())
val () = (Thread.atomically (fn () => (send (); counted "in a critical section" 1)); while !count < 2 do ())
val () = (Mask.block (Mask.some [usr1]); send (); counted "blocked" 2; Signal.suspend Mask.none; counted "suspended" 3)
val () = holds "still blocked" (Mask.isMember (Mask.getBlocked (), usr1))
val () = raises "SIGKILL" "SysErr" (fn () => Signal.setHandler (Posix.Signal.kill, Handler.ignore))

fun every milliseconds =
  let val time = Time.fromMilliseconds milliseconds
  in MLton.Itimer.set (MLton.Itimer.Real, {value = time, interval = time}) end

fun forever () = forever ()
val () =
  Thread.switch (fn main =>
    (Signal.setHandler (alrm, Handler.handler (fn _ =>
       (Signal.setHandler (alrm, Handler.ignore); Thread.prepare (main, ()))));
     every 5;
     Thread.prepare (Thread.new forever, ())))

val {infd, outfd} = Posix.IO.pipe ()
val () = Signal.setHandler (alrm, Handler.simple ignore)
val () = (Signal.restart := false; raises "not restarted" "SysErr" (fn () => Posix.IO.readVec (infd, 1)))
val () = Signal.restart := true
val () = Signal.setHandler (alrm, Handler.simple (fn () =>
  if !count < 6 then count := !count + 1
  else ignore (Posix.IO.writeVec (outfd, Word8VectorSlice.full (Byte.stringToBytes "x")))))
val () = is "restarted" "x" (Byte.bytesToString (Posix.IO.readVec (infd, 1)))

(* The handler asks the runtime for text, as the code that it interrupts is doing. *)
val () = Signal.setHandler (alrm, Handler.simple (fn () => (ignore (Real.toString 1.5); count := !count + 1)))
val () = while !count < 12 do is "interrupted formatting" "0.25" (Real.toString 0.25)
val () = (every 0; print "done\n")
