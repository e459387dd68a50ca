structure PosixProcEnv : POSIX_PROC_ENV =
struct
  open Runtime SystemCall

  type pid = int
  type uid = int
  type gid = int
  type file_desc = int

  val uidToWord = Prim.toWord
  val wordToUid = Prim.toInt
  val gidToWord = Prim.toWord
  val wordToGid = Prim.toInt

  val getpid = _foreign "own_process" : unit -> int
  val getppid = _foreign "own_parent" : unit -> int
  val getpgrp = _foreign "own_process_group" : unit -> int

  val user = _foreign "own_user" : bool -> int
  val group = _foreign "own_group" : bool -> int
  fun getuid () = user false
  fun geteuid () = user true
  fun getgid () = group false
  fun getegid () = group true

  fun setuid uid = check ((_foreign "own_set_user" : int -> int) uid)
  fun setgid gid = check ((_foreign "own_set_group" : int -> int) gid)
  fun getgroups () = map numberIn (strings ((_foreign "own_groups" : unit -> int) ()))
  fun getlogin () = checkedText ((_foreign "own_login" : unit -> int) ())
  fun setsid () = checked ((_foreign "own_new_session" : unit -> int) ())

  fun setpgid {pid, pgid} =
    check ((_foreign "process_set_group" : int * int -> int) (getOpt (pid, 0), getOpt (pgid, 0)))

  fun uname () =
    ListPair.zip (["sysname", "nodename", "release", "version", "machine"],
                  strings ((_foreign "system_names" : unit -> int) ()))

  fun time () = Time.fromSeconds (Time.toSeconds (Time.now ()))

  fun times () =
    let val field = Nanoseconds.toTime o filling 5 (_foreign "own_times" : int array -> int)
    in {elapsed = field 0, utime = field 1, stime = field 2, cutime = field 3, cstime = field 4} end

  val getenv = OwnProcess.getEnv
  fun environ () = strings ((_foreign "own_environment" : unit -> int) ())

  (* On Linux, this names the controlling terminal of whichever process opens it. *)
  fun ctermid () = "/dev/tty"
  fun ttyname fd = checkedText ((_foreign "terminal_name" : int -> int) fd)
  val isatty = _foreign "terminal_is" : int -> bool

  fun sysconf name = Prim.toWord (checked ((_foreign "system_limit" : int -> int) (setting ("_SC_" ^ name))))
end
