structure Process = MLton.Process
structure Param = Process.Param and Child = Process.Child

fun shell (command, stdin, stdout) =
  Process.create {path = "/bin/sh", args = ["-c", command], env = NONE,
                  stdin = stdin, stdout = stdout, stderr = Param.self}
fun outputOf process = TextIO.inputAll (Child.textIn (Process.getStdout process))

val () = MLton.ProcEnv.setenv {name = "GREETING", value = "hello"}
val first = shell ("read word; echo $GREETING $word; exit 3", Param.pipe, Param.pipe)
val second = shell ("tr a-z A-Z", Param.child (Process.getStdout first), Param.pipe)
val () = raises "two readers" "DoublyRedirected" (fn () => Param.child (Process.getStdout first))
val () = TextIO.output (Child.textOut (Process.getStdin first), "world\n")
val () = holds "reap" (Process.reap first = Posix.Process.W_EXITSTATUS 0w3)
val () = (is "a chain" "HELLO WORLD\n" (outputOf second); ignore (Process.reap second))

val sleeper = shell ("exec sleep 100", Param.null, Param.forget Param.null)
val () = raises "no pipe" "MisuseOfForget" (fn () => Child.textIn (Child.remember (Process.getStdout sleeper)))
val () = Process.kill (sleeper, Posix.Signal.kill)
val () = holds "kill" (Process.reap sleeper = Posix.Process.W_SIGNALED Posix.Signal.kill)
val () = raises "no input" "SysErr" (fn () => shell ("true", Param.file "/no/such/file", Param.null))

val pid = Process.spawnp {file = "sh", args = ["sh", "-c", "exit 7"]}
val () = holds "spawnp" (#2 (Posix.Process.waitpid (Posix.Process.W_CHILD pid, [])) = Posix.Process.W_EXITSTATUS 0w7)

val (name, out) = MLton.TextIO.mkstemps {prefix = MLton.TextIO.tempPrefix "draft", suffix = ".txt"}
val () = holds "the suffix" (String.isSuffix ".txt" name)
val () = (TextIO.output (out, "ke"); ignore (MLton.TextIO.outFd out); TextIO.output (out, "pt"); TextIO.closeOut out)
val reading = TextIO.openIn name
val () = is "before inFd" "k" (TextIO.inputN (reading, 1))
val () = holds "inFd" (Posix.FileSys.ST.size (Posix.FileSys.fstat (MLton.TextIO.inFd reading)) = 4)
val () = (is "after inFd" "ept" (TextIO.inputAll reading); OS.FileSys.remove name)
val () = raises "no folder" "Io" (fn () => MLton.BinIO.mkstemp "/no/such/folder/draft")

structure Rlimit = MLton.Rlimit
val {hard, ...} = Rlimit.get Rlimit.coreFileSize
val () = Rlimit.set (Rlimit.coreFileSize, {soft = Rlimit.RLim.castFromSysWord 0w0, hard = hard})
val () = holds "Rlimit" (Rlimit.RLim.castToSysWord (#soft (Rlimit.get Rlimit.coreFileSize)) = 0w0)
val {self = {utime, stime}, ...} = MLton.Rusage.rusage ()
val () = holds "Rusage" (Time.> (Time.+ (utime, stime), Time.zeroTime))
val () = print "done\n"
