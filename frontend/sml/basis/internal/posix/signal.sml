structure PosixSignal : POSIX_SIGNAL =
struct
  type signal = int

  val toWord = Prim.toWord
  val fromWord = Prim.toInt
  val constant = SystemCall.constant

  val abrt = constant "SIGABRT"
  val alrm = constant "SIGALRM"
  val bus = constant "SIGBUS"
  val fpe = constant "SIGFPE"
  val hup = constant "SIGHUP"
  val ill = constant "SIGILL"
  val int = constant "SIGINT"
  val kill = constant "SIGKILL"
  val pipe = constant "SIGPIPE"
  val quit = constant "SIGQUIT"
  val segv = constant "SIGSEGV"
  val term = constant "SIGTERM"
  val usr1 = constant "SIGUSR1"
  val usr2 = constant "SIGUSR2"
  val chld = constant "SIGCHLD"
  val cont = constant "SIGCONT"
  val stop = constant "SIGSTOP"
  val tstp = constant "SIGTSTP"
  val ttin = constant "SIGTTIN"
  val ttou = constant "SIGTTOU"
end
