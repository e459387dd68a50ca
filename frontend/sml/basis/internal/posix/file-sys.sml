structure PosixFileSys : POSIX_FILE_SYS =
struct
  open Runtime SystemCall

  type uid = int
  type gid = int
  type file_desc = int
  type dev = int
  type ino = int

  val fdToWord = Prim.toWord
  val wordToFD = Prim.toInt
  val devToWord = Prim.toWord
  val wordToDev = Prim.toInt
  val inoToWord = Prim.toWord
  val wordToIno = Prim.toInt

  val fdToIOD = Descriptor.fromInt
  fun iodToFD descriptor = SOME (Descriptor.toInt descriptor)

  val stdin = 0
  val stdout = 1
  val stderr = 2

  type dirstream = OS.FileSys.dirstream
  datatype access_mode = datatype OS.FileSys.access_mode

  val opendir = OS.FileSys.openDir
  val readdir = OS.FileSys.readDir
  val rewinddir = OS.FileSys.rewindDir
  val closedir = OS.FileSys.closeDir
  val chdir = OS.FileSys.chDir
  val getcwd = OS.FileSys.getDir
  val unlink = OS.FileSys.remove
  val rmdir = OS.FileSys.rmDir
  val rename = OS.FileSys.rename
  val readlink = OS.FileSys.readLink
  val access = OS.FileSys.access

  structure S =
  struct
    type mode = int
    structure Flags = BitFlags (val all = 0xFFF)
    open Flags

    val irwxu = constant "S_IRWXU"
    val irusr = constant "S_IRUSR"
    val iwusr = constant "S_IWUSR"
    val ixusr = constant "S_IXUSR"
    val irwxg = constant "S_IRWXG"
    val irgrp = constant "S_IRGRP"
    val iwgrp = constant "S_IWGRP"
    val ixgrp = constant "S_IXGRP"
    val irwxo = constant "S_IRWXO"
    val iroth = constant "S_IROTH"
    val iwoth = constant "S_IWOTH"
    val ixoth = constant "S_IXOTH"
    val isuid = constant "S_ISUID"
    val isgid = constant "S_ISGID"
  end

  structure O =
  struct
    open OpenEndedFlags

    val append = constant "O_APPEND"
    val excl = constant "O_EXCL"
    val noctty = constant "O_NOCTTY"
    val nonblock = constant "O_NONBLOCK"
    val sync = constant "O_SYNC"
    val trunc = constant "O_TRUNC"
  end

  datatype open_mode = O_RDONLY | O_WRONLY | O_RDWR

  fun openWith (path, how, flags, mode) =
    let val how = constant (case how of O_RDONLY => "O_RDONLY" | O_WRONLY => "O_WRONLY" | O_RDWR => "O_RDWR")
    in checked ((_foreign "descriptor_open" : string * int * int -> int) (path, O.flags (how :: flags), mode)) end

  fun openf (path, how, flags) = openWith (path, how, [flags], 0)
  fun createf (path, how, flags, mode) = openWith (path, how, [flags, constant "O_CREAT"], mode)
  fun creat (path, mode) = createf (path, O_WRONLY, O.trunc, mode)

  val umask = _foreign "path_mask" : int -> int
  fun link {old, new} = check ((_foreign "path_link" : string * string -> int) (old, new))
  fun symlink {old, new} = check ((_foreign "path_symbolic_link" : string * string -> int) (old, new))
  fun mkdir request = check ((_foreign "directory_make_with_mode" : string * int -> int) request)
  fun mkfifo request = check ((_foreign "path_make_fifo" : string * int -> int) request)

  structure ST =
  struct
    (* The fields by number, in the runtime's order. *)
    type stat = int -> int

    fun is kind (field : stat) = Bits.andb (field 0, constant "S_IFMT") = constant kind
    fun isDir status = is "S_IFDIR" status
    fun isChr status = is "S_IFCHR" status
    fun isBlk status = is "S_IFBLK" status
    fun isReg status = is "S_IFREG" status
    fun isFIFO status = is "S_IFIFO" status
    fun isLink status = is "S_IFLNK" status
    fun isSock status = is "S_IFSOCK" status

    fun mode (field : stat) = Bits.andb (field 0, S.all)
    fun ino (field : stat) = field 1
    fun dev (field : stat) = field 2
    fun nlink (field : stat) = field 3
    fun uid (field : stat) = field 4
    fun gid (field : stat) = field 5
    fun size (field : stat) = field 6

    fun timeAt i (field : stat) = Time.+ (ofSeconds (field i), Nanoseconds.toTime (field (i + 1)))
    fun atime status = timeAt 7 status
    fun mtime status = timeAt 9 status
    fun ctime status = timeAt 11 status
  end

  (* As fstatat in C. *)
  fun status (fd, path, flags) =
    filling 13 (fn fields =>
      (_foreign "descriptor_status" : int * string * int * int array -> int) (fd, path, flags, fields))

  fun stat path = status (constant "AT_FDCWD", path, 0)
  fun lstat path = status (constant "AT_FDCWD", path, constant "AT_SYMLINK_NOFOLLOW")
  fun fstat fd = status (fd, "", constant "AT_EMPTY_PATH")

  fun chmod request = check ((_foreign "path_set_mode" : string * int -> int) request)
  fun fchmod request = check ((_foreign "descriptor_set_mode" : int * int -> int) request)
  fun chown request = check ((_foreign "path_set_owner" : string * int * int -> int) request)
  fun fchown request = check ((_foreign "descriptor_set_owner" : int * int * int -> int) request)
  fun ftruncate request = check ((_foreign "descriptor_truncate" : int * int -> int) request)

  fun utime (path, NONE) = OS.FileSys.setTime (path, NONE)
    | utime (path, SOME {actime, modtime}) =
        check ((_foreign "path_set_times" : string * int * int -> int)
                 (path, Nanoseconds.fromTime actime, Nanoseconds.fromTime modtime))

  (* The runtime adds one to a limit, so that zero can stand for none. *)
  fun limit answer = case checked answer of 0 => NONE | next => SOME (Prim.toWord (next - 1))

  fun pathconf (path, name) = limit ((_foreign "path_limit" : string * int -> int) (path, setting ("_PC_" ^ name)))
  fun fpathconf (fd, name) = limit ((_foreign "descriptor_limit" : int * int -> int) (fd, setting ("_PC_" ^ name)))
end
