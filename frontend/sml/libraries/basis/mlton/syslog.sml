signature MLTON_SYSLOG =
sig
  type openflag
  val PID : openflag
  val CONS : openflag
  val ODELAY : openflag
  val NDELAY : openflag
  val NOWAIT : openflag
  val PERROR : openflag

  type facility
  val KERN : facility
  val USER : facility
  val MAIL : facility
  val DAEMON : facility
  val SYSLOG : facility
  val LPR : facility
  val NEWS : facility
  val UUCP : facility
  val CRON : facility
  val AUTHPRIV : facility
  val LOCAL0 : facility
  val LOCAL1 : facility
  val LOCAL2 : facility
  val LOCAL3 : facility
  val LOCAL4 : facility
  val LOCAL5 : facility
  val LOCAL6 : facility
  val LOCAL7 : facility

  type loglevel
  val EMERG : loglevel
  val ALERT : loglevel
  val CRIT : loglevel
  val ERR : loglevel
  val WARNING : loglevel
  val NOTICE : loglevel
  val INFO : loglevel
  val DEBUG : loglevel

  val closelog : unit -> unit
  val log : loglevel * string -> unit
  val openlog : string * openflag list * facility -> unit
end

(* The numbers are those of Linux's <syslog.h>, where a facility stands above the three bits of a level. *)
structure MLtonSyslog :> MLTON_SYSLOG =
struct
  type openflag = int
  val PID = 1
  val CONS = 2
  val ODELAY = 4
  val NDELAY = 8
  val NOWAIT = 16
  val PERROR = 32

  type facility = int
  val KERN = 0
  val USER = 1
  val MAIL = 2
  val DAEMON = 3
  val SYSLOG = 5
  val LPR = 6
  val NEWS = 7
  val UUCP = 8
  val CRON = 9
  val AUTHPRIV = 10
  val LOCAL0 = 16
  val LOCAL1 = 17
  val LOCAL2 = 18
  val LOCAL3 = 19
  val LOCAL4 = 20
  val LOCAL5 = 21
  val LOCAL6 = 22
  val LOCAL7 = 23

  type loglevel = int
  val EMERG = 0
  val ALERT = 1
  val CRIT = 2
  val ERR = 3
  val WARNING = 4
  val NOTICE = 5
  val INFO = 6
  val DEBUG = 7

  val closelog = _foreign "log_close" : unit -> unit
  fun log entry = Runtime.check ((_foreign "log_write" : int * string -> int) entry)

  fun openlog (name, flags, facility) =
    Runtime.check ((_foreign "log_open" : string * int * int -> int) (name, foldl Bits.orb 0 flags, facility * 8))
end
