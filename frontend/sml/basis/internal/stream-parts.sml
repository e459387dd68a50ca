(* What the stream layer is built on. A stream reaches a file without a reader or a writer, and makes one only when
   it is asked to, so that ordinary input and output compile little code. *)
signature STREAM_PARTS =
sig
  structure PrimIO : PRIM_IO
  structure Vector : MONO_VECTOR where type elem = PrimIO.elem where type vector = PrimIO.vector
  structure VectorSlice : MONO_VECTOR_SLICE
    where type elem = PrimIO.elem where type vector = PrimIO.vector where type slice = PrimIO.vector_slice

  (* Unchecked. *)
  val at : PrimIO.vector * int -> PrimIO.elem
  val endsLine : PrimIO.elem -> bool

  (* These raise what readers and writers do, not Io. *)
  structure File :
  sig
    type t
    val name : t -> string
    val close : t -> unit

    val read : t -> PrimIO.vector
    val position : t -> PrimIO.pos option
    val reader : t -> PrimIO.reader

    val output : t * PrimIO.vector_slice -> unit
    val output1 : t * PrimIO.elem -> unit
    (* The same if it can be done at once and cannot fail. Says whether it was. *)
    val tryOutput1 : t * PrimIO.elem -> bool
    val flush : t -> unit
    val bufferMode : t -> IO.buffer_mode
    val setBufferMode : t * IO.buffer_mode -> unit
    val writer : t -> PrimIO.writer
    (* Gives the file to a new owner: the old one then finds it closed. *)
    val detach : t -> t
  end
end
