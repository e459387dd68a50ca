signature TEXT_IO =
sig
  structure StreamIO : TEXT_STREAM_IO
    where type reader = TextPrimIO.reader
    where type writer = TextPrimIO.writer
    where type pos = TextPrimIO.pos
  include IMPERATIVE_OPERATIONS where type vector = string where type elem = char
  val mkInstream : StreamIO.instream -> instream
  val getInstream : instream -> StreamIO.instream
  val setInstream : instream * StreamIO.instream -> unit
  val mkOutstream : StreamIO.outstream -> outstream
  val getOutstream : outstream -> StreamIO.outstream
  val setOutstream : outstream * StreamIO.outstream -> unit
  val getPosOut : outstream -> StreamIO.out_pos
  val setPosOut : outstream * StreamIO.out_pos -> unit
  val inputLine : instream -> string option
  val outputSubstr : outstream * substring -> unit
  val openIn : string -> instream
  val openOut : string -> outstream
  val openAppend : string -> outstream
  val openString : string -> instream
  val stdIn : instream
  val stdOut : outstream
  val stdErr : outstream
  val print : string -> unit
  val scanStream :
    ((char, StreamIO.instream) StringCvt.reader -> ('a, StreamIO.instream) StringCvt.reader) -> instream -> 'a option
end

structure TextIO :> TEXT_IO =
struct
  structure Common = ByteIO (type elem = char fun endsLine c = c = #"\n" structure PrimIO = TextPrimIO)
  open Common

  fun terminated "" = NONE
    | terminated line = SOME (if Prim.vectorAt (line, size line - 1) = #"\n" then line else line ^ "\n")

  fun inputLine cursor = terminated (advance (cursor, StreamIO.inputToLineEnd (getInstream cursor)))

  structure StreamIO =
  struct
    open StreamIO

    val outputSubstr = outputSlice

    fun inputLine stream =
      let val (line, rest) = inputToLineEnd stream
      in case terminated line of SOME line => SOME (line, rest) | NONE => NONE end
  end

  fun outputSubstr (out, s) = StreamIO.outputSubstr (getOutstream out, s)
  fun openString text = mkInstream (StreamIO.mkInstream (TextPrimIO.openVector text, ""))

  fun scanStream scan cursor =
    case scan StreamIO.input1 (getInstream cursor) of SOME found => SOME (advance (cursor, found)) | NONE => NONE

  val stdIn = reading Channel.stdIn
  val stdOut = writing Channel.stdOut
  val stdErr = writing Channel.stdErr
  val print = print

  (* `print` goes straight to the file until some stream is set, which might be stdOut. *)
  fun divertPrint () = Channel.printElsewhere := SOME (fn text => (output (stdOut, text); flushOut stdOut))

  fun setOutstream change = (divertPrint (); Common.setOutstream change)
  fun setPosOut change = (divertPrint (); Common.setPosOut change)
end
