(* The whole stream layer, with what TextIO and BinIO need beyond STREAM_IO. *)
functor Streams (Parts : STREAM_PARTS) =
struct
  structure Input = InputStreams (Parts)
  structure Output = OutputStreams (Parts)
  open Input Output

  type elem = Parts.PrimIO.elem
  type vector = Parts.PrimIO.vector
  type reader = Parts.PrimIO.reader
  type writer = Parts.PrimIO.writer
  type pos = Parts.PrimIO.pos
end
