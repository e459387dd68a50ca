signature OS =
sig
  structure FileSys : OS_FILE_SYS
  structure IO : OS_IO
  structure Path : OS_PATH
  structure Process : OS_PROCESS
  eqtype syserror
  exception SysErr of string * syserror option
  val errorMsg : syserror -> string
  val errorName : syserror -> string
  val syserror : string -> syserror option
end

structure OS :> OS where type IO.iodesc = Descriptor.t =
struct
  structure FileSys = FileSystem
  structure IO = Polling
  structure Path = UnixPath
  structure Process = OwnProcess

  type syserror = int
  exception SysErr = Runtime.SysErr

  val errorMsg = Runtime.errorMessage
  fun errorName number = Runtime.takeText ((_foreign "error_name" : int -> int) number)

  fun syserror name =
    let
      fun find number =
        if number > 255 then NONE else if errorName number = name then SOME number else find (number + 1)
      fun numbered () =
        case Int.fromString (String.extract (name, size "error", NONE)) handle Overflow => NONE of
          SOME number => if errorName number = name then SOME number else NONE
        | NONE => NONE
    in
      if String.isPrefix "error" name then numbered () else find 1
    end
end
