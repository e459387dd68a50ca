structure FileSystem : OS_FILE_SYS =
struct
  (* The entries that are left, or NONE once it is closed. *)
  type dirstream = {path : string, entries : string list option ref}

  fun list path =
    String.tokens (fn c => c = #"/") (Runtime.checkedText ((_foreign "directory_list" : string -> int) path))

  fun entriesLeft (stream : dirstream) =
    case !(#entries stream) of
      SOME entries => entries
    | NONE => raise Runtime.SysErr ("Directory stream is closed", NONE)

  fun readDir stream =
    case entriesLeft stream of [] => NONE | entry :: rest => (#entries stream := SOME rest; SOME entry)
  fun rewindDir stream = (ignore (entriesLeft stream); #entries stream := SOME (list (#path stream)))
  fun closeDir (stream : dirstream) = #entries stream := NONE

  fun chDir path = Runtime.check ((_foreign "directory_change" : string -> int) path)
  fun mkDir path = Runtime.check ((_foreign "directory_make" : string -> int) path)
  fun rmDir path = Runtime.check ((_foreign "directory_remove" : string -> int) path)
  fun remove path = Runtime.check ((_foreign "path_remove" : string -> int) path)
  fun rename {old, new} = Runtime.check ((_foreign "path_rename" : string * string -> int) (old, new))
  fun readLink path = Runtime.checkedText ((_foreign "path_read_link" : string -> int) path)
  fun tmpName () = Runtime.checkedText ((_foreign "path_temporary" : unit -> int) ())

  fun fullPath path = Runtime.checkedText ((_foreign "path_resolve" : string -> int) (if path = "" then "." else path))
  fun getDir () = fullPath "."
  fun openDir path = {entries = ref (SOME (list path)), path = fullPath path}

  fun realPath path =
    if UnixPath.isAbsolute path then fullPath path
    else UnixPath.mkRelative {path = fullPath path, relativeTo = getDir ()}

  fun status (path, followLinks) =
    let
      val fields = Prim.newArray 6
      fun field i = Prim.arrayAt (fields, i)
    in
      Runtime.check ((_foreign "path_status" : string * bool * int array -> int) (path, followLinks, fields));
      {kind = field 0, size = field 1, seconds = field 2, nanoseconds = field 3, id = (field 4, field 5)}
    end

  fun isDir path = #kind (status (path, true)) = Polling.Kind.dir
  fun isLink path = #kind (status (path, false)) = Polling.Kind.symlink
  fun fileSize path = #size (status (path, true))

  fun modTime path =
    let val {seconds, nanoseconds, ...} = status (path, true)
    in Time.+ (Time.fromSeconds (Limbs.fromInt seconds), Nanoseconds.toTime nanoseconds) end

  fun setTime (path, time) =
    Runtime.check ((_foreign "path_set_time" : string * bool * int -> int)
                     (path, not (isSome time), Nanoseconds.fromTime (getOpt (time, Time.zeroTime))))

  datatype access_mode = A_READ | A_WRITE | A_EXEC

  fun access (path, modes) =
    let fun wants mode = List.exists (fn other => other = mode) modes
    in
      (_foreign "path_access" : string * bool * bool * bool -> bool)
        (path, wants A_READ, wants A_WRITE, wants A_EXEC)
    end

  (* The device and the inode. *)
  type file_id = int * int

  fun fileId path = #id (status (path, true))
  fun hash (device, inode) = Prim.toWord device * 0w1000003 + Prim.toWord inode
  fun compare ((device, inode), (device', inode')) = List.collate Int.compare ([device, inode], [device', inode'])
end
