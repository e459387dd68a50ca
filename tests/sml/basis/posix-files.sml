fun line parts = print (String.concatWith " " parts ^ "\n")
fun outcome f = (ignore (f ()); "done") handle OS.SysErr (_, SOME e) => OS.errorName e | e => exnName e
val (int, bool) = (Int.toString, Bool.toString)
open Posix.FileSys
val buffered = IO.BLOCK_BUF
structure IO = Posix.IO
fun write (fd, text) = IO.writeVec (fd, Word8VectorSlice.full (Byte.stringToBytes text))
fun read (fd, count) = Byte.bytesToString (IO.readVec (fd, count))
val octal = SysWord.fmt StringCvt.OCT o S.toWord

val () = line [octal (S.intersect []), octal (S.clear (S.iwusr, S.irwxu)), bool (S.allSet (S.irusr, S.irwxu)),
               bool (S.allSet (S.irwxu, S.irusr)), bool (S.anySet (S.irwxg, S.irwxu))]
val _ = umask (S.flags [S.iwgrp, S.irwxo])
val () = mkdir ("store", S.flags [S.irwxu, S.irwxg, S.irwxo])
val fd = createf ("store/log", O_RDWR, O.excl, S.flags [S.irusr, S.iwusr])
val buffer = Word8Array.array (4, 0wx2E)
val () = line [int (write (fd, "hello world")), Position.toString (IO.lseek (fd, ~5, IO.SEEK_END)),
               int (IO.readArr (fd, Word8ArraySlice.slice (buffer, 1, SOME 2))), read (fd, 9), read (fd, 9) ^ "|",
               int (IO.writeArr (fd, Word8ArraySlice.slice (buffer, 0, SOME 3))), outcome (fn () => read (fd, ~1))]
val () = (ftruncate (fd, 13); IO.fsync fd; fchmod (fd, S.irwxu); fchown (fd, ST.uid (fstat fd), ST.gid (fstat fd)))
val () = (link {old = "store/log", new = "store/copy"}; symlink {old = "log", new = "store/last"})
val () = (mkfifo ("store/queue", S.irwxu); chmod ("store/queue", S.irusr))
val () = utime ("store/log", SOME {actime = Time.fromSeconds 5, modtime = Time.fromMilliseconds 7250})
val log = stat "store/last"
val () = line [octal (ST.mode (stat "store")), octal (ST.mode log), octal (ST.mode (stat "store/queue")),
               Position.toString (ST.size log), int (ST.nlink log), Time.toString (ST.atime log),
               Time.toString (ST.mtime log), readlink "store/last"]
val () = line (map bool [ST.isReg log, ST.isDir log, ST.isLink (lstat "store/last"), ST.isFIFO (stat "store/queue"),
                         ST.isChr (stat "/dev/null"), ST.ino log = ST.ino (fstat fd), ST.dev log = ST.dev (stat ".")])
val () = line (map outcome [fn () => ignore (createf ("store/log", O_WRONLY, O.excl, S.irwxu)),
                            fn () => ignore (stat ""), fn () => ignore (stat "store/log/x"),
                            fn () => ignore (stat "a\000b"), fn () => rmdir "store",
                            fn () => ignore (pathconf (".", "NO_SUCH")),
                            fn () => ignore (pathconf ("none", "PIPE_BUF")),
                            fn () => IO.close (wordToFD 0wx100000001)])
val () = line [SysWord.fmt StringCvt.DEC (valOf (pathconf (".", "PIPE_BUF"))),
               bool (isSome (fpathconf (fd, "NAME_MAX")))]

val copy = IO.dupfd {old = fd, base = wordToFD 0w50}
val () = (IO.setfd (copy, IO.FD.cloexec); IO.setfl (copy, O.append))
val () = line (map bool [fdToWord copy = 0w50, IO.getfd copy = IO.FD.cloexec, IO.getfd fd = IO.FD.flags [],
                         IO.O.allSet (IO.O.append, #1 (IO.getfl fd)), #2 (IO.getfl fd) = O_RDWR])

(* Another process meets the lock of this one. *)
val range = IO.FLock.flock {ltype = IO.F_WRLCK, whence = IO.SEEK_SET, start = 2, len = 3, pid = NONE}
val _ = IO.setlkw (fd, range)
val () =
  case Posix.Process.fork () of
    SOME _ => ignore (Posix.Process.wait ())
  | NONE =>
      let val held = IO.getlk (fd, range)
      in
        line [outcome (fn () => IO.setlk (fd, range)), Position.toString (IO.FLock.len held),
              bool (IO.FLock.pid held = SOME (Posix.ProcEnv.getppid ()))];
        Posix.Process.exit 0w0
      end
val () = (IO.close fd; line [outcome (fn () => IO.close fd)])

(* A file of TextIO's can be closed by its descriptor, which is then not closed again at the end. *)
val out = TextIO.openOut "text"
val TextPrimIO.WR {ioDesc, ...} = #1 (TextIO.StreamIO.getWriter (TextIO.getOutstream out))
val () = IO.close (valOf (iodToFD (valOf ioDesc)))

val {infd, outfd} = IO.pipe ()
val () = IO.setfl (infd, IO.O.nonblock)
val reader as TextPrimIO.RD {readVecNB, ...} = IO.mkTextReader {fd = infd, name = "from", initBlkMode = false}
val writer = IO.mkTextWriter {fd = outfd, name = "to", appendMode = false, initBlkMode = true, chunkSize = 8}
val () = line [outcome (fn () => read (infd, 1)), getOpt (valOf readVecNB 1, "nothing yet")]
val out = TextIO.StreamIO.mkOutstream (writer, buffered)
val () = (TextIO.StreamIO.output (out, "through a pipe"); TextIO.StreamIO.closeOut out)
val () = line [#1 (TextIO.StreamIO.inputAll (TextIO.StreamIO.mkInstream (reader, "")))]
