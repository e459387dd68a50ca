fun line parts = print (String.concatWith " " parts ^ "\n")
fun outcome f = (ignore (f ()); "done") handle OS.SysErr (_, SOME e) => OS.errorName e | e => exnName e
val (int, bool) = (Int.toString, Bool.toString)
open Posix.Process
structure Env = Posix.ProcEnv and Signal = Posix.Signal and DB = Posix.SysDB
fun start body = case fork () of SOME pid => pid | NONE => (body (); exit 0w0)
fun show W_EXITED = "exited"
  | show (W_EXITSTATUS n) = "status " ^ Word8.fmt StringCvt.DEC n
  | show (W_SIGNALED signal) = "signal " ^ SysWord.fmt StringCvt.DEC (Signal.toWord signal)
  | show (W_STOPPED signal) = "stopped " ^ bool (signal = Signal.stop)
fun status pid = show (#2 (waitpid (W_CHILD pid, [W.untraced])))
fun run body = line [status (start body)]

(* What waits in a buffer is written once. *)
val () = TextIO.output (TextIO.stdOut, "once ")
val () = run (fn () => exit 0w7)
val () = run (fn () => execp ("sh", ["name", "-c", "printf '%s ' $0"]))
val () = run (fn () => exece ("/bin/sh", ["sh", "-c", "exit $A"], ["A=3"]))
val () = run (fn () => exec ("/bin/sh", ["sh", "-c", "kill -PIPE $$"]))
fun secondsLeft time = Time.toSeconds (alarm time)
val () = line (map bool [secondsLeft (Time.fromSeconds 900) = 0, secondsLeft Time.zeroTime > 0])
val () = run (fn () => print (bool (Env.setsid () = Env.getpid () andalso Env.getpgrp () = Env.getpid ()) ^ " "))

val sleeper = start pause
val () = Env.setpgid {pid = SOME sleeper, pgid = NONE}
val () = line [bool (isSome (waitpid_nh (W_ANY_CHILD, []))), (kill (K_PROC sleeper, Signal.stop); status sleeper),
               (kill (K_GROUP sleeper, Signal.kill); show (#2 (waitpid (W_GROUP sleeper, []))))]
val () = line (map outcome [ignore o wait, fn () => exec ("absent", []), fn () => exec ("/bin/sh", ["a\000"]),
                            fn () => ignore (Env.sysconf "NO_SUCH"), fn () => ignore (DB.getpwnam "no such user"),
                            fn () => ignore (Env.ttyname Posix.FileSys.stdin)])
val () = line (map (show o fromStatus o OS.Process.system) ["true", "exit 143", "kill -TERM $$"])
val () = line [Time.toString (sleep (Time.fromMilliseconds 1)), SysWord.fmt StringCvt.DEC (Env.sysconf "CLK_TCK"),
               #2 (hd (Env.uname ())), DB.Passwd.name (DB.getpwuid (Env.wordToUid 0w0)),
               DB.Group.name (DB.getgrgid (DB.Group.gid (DB.getgrnam "root"))),
               bool (List.exists (fn entry => entry = "PATH=" ^ valOf (Env.getenv "PATH")) (Env.environ ())),
               bool (Time.> (#elapsed (Env.times ()), Time.zeroTime))]
val () = line [Posix.Error.errorName Posix.Error.toobig, bool (OS.syserror "xdev" = SOME Posix.Error.xdev),
               bool (OS.syserror (OS.errorName (Posix.Error.fromWord 0w999)) = SOME (Posix.Error.fromWord 0w999))]

val child = Unix.executeInEnv ("/bin/sh", ["-c", "read a; echo $0 $((a * B)); exit 4"], ["B=7"])
val (from, to) = Unix.streamsOf child
val () = (TextIO.output (to, "6\n"); TextIO.flushOut to; print (TextIO.inputAll from))
val () = line [show (Unix.fromStatus (Unix.reap child)), show (Unix.fromStatus (Unix.reap child)),
               outcome (fn () => TextIO.output (to, "late")), outcome (fn () => Unix.execute ("absent", []))]
val cat : (BinIO.instream, BinIO.outstream) Unix.proc = Unix.execute ("/bin/cat", [])
val to = Unix.binOutstreamOf cat
val () = (BinIO.output1 (to, 0wxFF); BinIO.flushOut to)
val () = line [Word8.toString (valOf (BinIO.input1 (Unix.binInstreamOf cat)))]
val () = (Unix.kill (cat, Signal.term); line [show (Unix.fromStatus (Unix.reap cat))])
val () = run (fn () => (OS.Process.atExit (fn () => print "action "); Unix.exit 0w9))
