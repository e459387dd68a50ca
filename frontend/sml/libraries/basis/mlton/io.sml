signature MLTON_IO =
sig
  type instream
  type outstream
  val inFd : instream -> Posix.IO.file_desc
  val mkstemp : string -> string * outstream
  val mkstemps : {prefix : string, suffix : string} -> string * outstream
  val newIn : Posix.IO.file_desc * string -> instream
  val newOut : Posix.IO.file_desc * string -> outstream
  val outFd : outstream -> Posix.IO.file_desc
  val tempPrefix : string -> string
end

signature MLTON_TEXT_IO = MLTON_IO
signature MLTON_BIN_IO = MLTON_IO

functor MLtonIO (structure PrimIO : PRIM_IO
                 structure Stream : IMPERATIVE_IO
                   where type StreamIO.reader = PrimIO.reader
                   where type StreamIO.writer = PrimIO.writer
                 val nothing : Stream.vector
                 val mkReader : {fd : Posix.IO.file_desc, name : string, initBlkMode : bool} -> PrimIO.reader
                 val mkWriter :
                   {fd : Posix.IO.file_desc, name : string, appendMode : bool, initBlkMode : bool, chunkSize : int}
                   -> PrimIO.writer) : MLTON_IO =
struct
  type instream = Stream.instream
  type outstream = Stream.outstream

  structure StreamIO = Stream.StreamIO
  structure Files = Posix.FileSys

  fun newIn (fd, name) =
    Stream.mkInstream (StreamIO.mkInstream (mkReader {fd = fd, name = name, initBlkMode = true}, nothing))

  fun newOut (fd, name) =
    let
      val writer = mkWriter {fd = fd, name = name, appendMode = false, initBlkMode = true, chunkSize = 32768}
      val mode = if Posix.ProcEnv.isatty fd then IO.LINE_BUF else IO.BLOCK_BUF
    in
      Stream.mkOutstream (StreamIO.mkOutstream (writer, mode))
    end

  fun descriptor (function, name, ioDesc) =
    case Option.mapPartial Files.iodToFD ioDesc of
      SOME fd => fd
    | NONE => raise IO.Io {name = name, function = function, cause = Fail "the stream has no file descriptor"}

  (* Asking for a reader or a writer ends the stream on it, so another takes its place. *)
  fun inFd stream =
    let val parts as (PrimIO.RD {name, ioDesc, ...}, _) = StreamIO.getReader (Stream.getInstream stream)
    in Stream.setInstream (stream, StreamIO.mkInstream parts); descriptor ("inFd", name, ioDesc) end

  fun outFd stream =
    let val parts as (PrimIO.WR {name, ioDesc, ...}, _) = StreamIO.getWriter (Stream.getOutstream stream)
    in Stream.setOutstream (stream, StreamIO.mkOutstream parts); descriptor ("outFd", name, ioDesc) end

  fun mkstemps {prefix, suffix} =
    let
      val template = Build.concat Build.whole [prefix, "XXXXXX", suffix]
      val fd = (_foreign "temporary_create" : char array * int -> int) (template, size suffix)
      val name = Prim.freeze template
    in
      if fd < 0 then raise IO.Io {name = name, function = "mkstemps", cause = Runtime.failure fd}
      else (name, newOut (Files.wordToFD (SysWord.fromInt fd), name))
    end

  fun mkstemp prefix = mkstemps {prefix = prefix, suffix = ""}

  fun tempPrefix name =
    case OS.Process.getEnv "TMPDIR" of
      NONE => "/tmp/" ^ name
    | SOME "" => "/tmp/" ^ name
    | SOME folder => folder ^ "/" ^ name
end

structure MLtonTextIO =
  MLtonIO (structure PrimIO = TextPrimIO
           structure Stream = TextIO
           val nothing = ""
           val mkReader = Posix.IO.mkTextReader
           val mkWriter = Posix.IO.mkTextWriter)

structure MLtonBinIO =
  MLtonIO (structure PrimIO = BinPrimIO
           structure Stream = BinIO
           val nothing = Word8Vector.fromList []
           val mkReader = Posix.IO.mkBinReader
           val mkWriter = Posix.IO.mkBinWriter)
