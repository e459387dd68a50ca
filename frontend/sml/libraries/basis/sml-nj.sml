(* SMLofNJ, with the members that MLton gives it besides. *)
signature SYS_INFO =
sig
  exception UNKNOWN
  datatype os_kind = BEOS | MACOS | OS2 | UNIX | WIN32

  val getHostArch : unit -> string
  val getOSKind : unit -> os_kind
  val getOSName : unit -> string
end

signature SML_OF_NJ =
sig
  structure Cont :
  sig
    type 'a cont
    val callcc : ('a cont -> 'a) -> 'a
    val isolate : ('a -> unit) -> 'a cont
    val throw : 'a cont -> 'a -> 'b
  end
  structure SysInfo : SYS_INFO

  val exnHistory : exn -> string list
  val exportFn : string * (string * string list -> OS.Process.status) -> unit
  val exportML : string -> bool
  val getAllArgs : unit -> string list
  val getArgs : unit -> string list
  val getCmdName : unit -> string
end

structure SMLofNJ =
struct
  open SMLofNJ

  structure SysInfo : SYS_INFO =
  struct
    exception UNKNOWN
    datatype os_kind = BEOS | MACOS | OS2 | UNIX | WIN32

    fun getHostArch () = MLton.Platform.Arch.toString MLton.Platform.Arch.host
    fun getOSKind () = UNIX
    fun getOSName () = MLton.Platform.OS.toString MLton.Platform.OS.host
  end

  val exnHistory : exn -> string list = MLton.Exn.history
  val getArgs : unit -> string list = CommandLine.arguments
  fun getAllArgs () = CommandLine.name () :: CommandLine.arguments ()
  val getCmdName : unit -> string = CommandLine.name

  fun exportML (file : string) : bool = (MLton.World.save file = MLton.World.Clone)
end
