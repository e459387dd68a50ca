(* SMLofNJ, with the members that MLton gives it besides. *)
signature SYS_INFO =
sig
  exception UNKNOWN
  datatype os_kind = BEOS | MACOS | OS2 | UNIX | WIN32

  val getHostArch : unit -> string
  val getOSKind : unit -> os_kind
  val getOSName : unit -> string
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
  val getAllArgs : unit -> string list = CommandLine.arguments
  val getCmdName : unit -> string = CommandLine.name

  fun exportML (file : string) : bool = (MLton.World.save file = MLton.World.Clone)
end
