structure PosixIO : POSIX_IO =
struct
  open Descriptors

  type file_desc = int
  type pid = int

  fun pipe () =
    let val field = filling 2 (_foreign "descriptor_pipe" : int array -> int)
    in {infd = field 0, outfd = field 1} end

  fun dupfd {old, base} = checked ((_foreign "descriptor_duplicate" : int * int -> int) (old, base))
  fun dup fd = dupfd {old = fd, base = 0}
  fun dup2 {old, new} = check ((_foreign "descriptor_replace" : int * int -> int) (old, new))

  fun readVec request = takeBytes (read request)
  fun readArr (fd, target) = deliver (readVec (fd, ArraySlice.length target), target)
  fun writeVec (fd, bytes : Word8VectorSlice.slice) = checked (write (fd, VectorSlice.base bytes))
  fun writeArr (fd, bytes : Word8ArraySlice.slice) = checked (write (fd, ArraySlice.base bytes))
  fun fsync fd = check ((_foreign "descriptor_sync" : int -> int) fd)

  structure FD =
  struct
    val cloexec = constant "FD_CLOEXEC"
    structure Flags = BitFlags (val all = cloexec)
    open Flags
  end

  structure O = PosixFileSys.O
  datatype open_mode = datatype PosixFileSys.open_mode

  fun getfd fd = control (fd, "F_GETFD", 0)
  fun setfd (fd, flags) = ignore (control (fd, "F_SETFD", flags))
  fun setfl (fd, flags) = ignore (control (fd, "F_SETFL", flags))

  fun getfl fd =
    let
      val (flags, mask) = (control (fd, "F_GETFL", 0), constant "O_ACCMODE")
      fun is how = Bits.andb (flags, mask) = constant how
    in
      (O.clear (mask, flags), if is "O_RDONLY" then O_RDONLY else if is "O_WRONLY" then O_WRONLY else O_RDWR)
    end

  datatype whence = SEEK_SET | SEEK_CUR | SEEK_END
  datatype lock_type = F_RDLCK | F_WRLCK | F_UNLCK

  fun whenceNumber whence =
    constant (case whence of SEEK_SET => "SEEK_SET" | SEEK_CUR => "SEEK_CUR" | SEEK_END => "SEEK_END")

  fun lockNumber kind = constant (case kind of F_RDLCK => "F_RDLCK" | F_WRLCK => "F_WRLCK" | F_UNLCK => "F_UNLCK")

  fun lseek (fd, offset, whence) = checked (seek (fd, offset, whenceNumber whence))

  structure FLock =
  struct
    type flock = {ltype : lock_type, whence : whence, start : int, len : int, pid : pid option}
    fun flock (fields : flock) = fields
    val ltype : flock -> lock_type = #ltype
    val whence : flock -> whence = #whence
    val start : flock -> int = #start
    val len : flock -> int = #len
    val pid : flock -> pid option = #pid
  end

  fun lock command (fd, {ltype, whence, start, len, ...} : FLock.flock) =
    let
      val fields = Array.fromList [lockNumber ltype, whenceNumber whence, start, len, 0]
      fun field i = Array.sub (fields, i)
      fun among (choices, number, i) = valOf (List.find (fn choice => number choice = field i) choices)
    in
      check ((_foreign "descriptor_lock" : int * int * int array -> int) (fd, constant command, fields));
      {ltype = among ([F_RDLCK, F_WRLCK, F_UNLCK], lockNumber, 0),
       whence = among ([SEEK_SET, SEEK_CUR, SEEK_END], whenceNumber, 1),
       start = field 2, len = field 3, pid = if field 4 > 0 then SOME (field 4) else NONE}
    end

  fun getlk request = lock "F_GETLK" request
  fun setlk request = lock "F_SETLK" request
  fun setlkw request = lock "F_SETLKW" request

  fun channel (fd, name) : Channel.t = {descriptor = ref fd, name = name}

  fun mkBinReader {fd, name, initBlkMode = _ : bool} = BinDescriptorIO.reader (channel (fd, name))
  fun mkTextReader {fd, name, initBlkMode = _ : bool} = TextDescriptorIO.reader (channel (fd, name))

  fun mkBinWriter {fd, name, appendMode, initBlkMode = _ : bool, chunkSize} =
    BinDescriptorIO.writer (channel (fd, name), chunkSize, appendMode)

  fun mkTextWriter {fd, name, appendMode, initBlkMode = _ : bool, chunkSize} =
    TextDescriptorIO.writer (channel (fd, name), chunkSize, appendMode)
end
