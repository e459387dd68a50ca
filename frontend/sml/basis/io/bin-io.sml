signature BIN_IO =
sig
  include IMPERATIVE_IO
    where type StreamIO.vector = word8 vector
    where type StreamIO.elem = word8
    where type StreamIO.reader = BinPrimIO.reader
    where type StreamIO.writer = BinPrimIO.writer
    where type StreamIO.pos = BinPrimIO.pos
  val openIn : string -> instream
  val openOut : string -> outstream
  val openAppend : string -> outstream
end

structure BinIO :> BIN_IO = ByteIO (type elem = word8 fun endsLine _ = false structure PrimIO = BinPrimIO)
