structure PosixError : POSIX_ERROR =
struct
  type syserror = OS.syserror

  val toWord = _prim "Cast" : syserror -> word
  val fromWord = _prim "Cast" : word -> syserror
  val errorMsg = OS.errorMsg
  val errorName = OS.errorName
  val syserror = OS.syserror

  fun named name = fromWord (Prim.toWord (SystemCall.constant name))

  val acces = named "EACCES"
  val again = named "EAGAIN"
  val badf = named "EBADF"
  val badmsg = named "EBADMSG"
  val busy = named "EBUSY"
  val canceled = named "ECANCELED"
  val child = named "ECHILD"
  val deadlk = named "EDEADLK"
  val dom = named "EDOM"
  val exist = named "EEXIST"
  val fault = named "EFAULT"
  val fbig = named "EFBIG"
  val inprogress = named "EINPROGRESS"
  val intr = named "EINTR"
  val inval = named "EINVAL"
  val io = named "EIO"
  val isdir = named "EISDIR"
  val loop = named "ELOOP"
  val mfile = named "EMFILE"
  val mlink = named "EMLINK"
  val msgsize = named "EMSGSIZE"
  val nametoolong = named "ENAMETOOLONG"
  val nfile = named "ENFILE"
  val nodev = named "ENODEV"
  val noent = named "ENOENT"
  val noexec = named "ENOEXEC"
  val nolck = named "ENOLCK"
  val nomem = named "ENOMEM"
  val nospc = named "ENOSPC"
  val nosys = named "ENOSYS"
  val notdir = named "ENOTDIR"
  val notempty = named "ENOTEMPTY"
  val notsup = named "ENOTSUP"
  val notty = named "ENOTTY"
  val nxio = named "ENXIO"
  val perm = named "EPERM"
  val pipe = named "EPIPE"
  val range = named "ERANGE"
  val rofs = named "EROFS"
  val spipe = named "ESPIPE"
  val srch = named "ESRCH"
  val toobig = named "E2BIG"
  val xdev = named "EXDEV"
end
