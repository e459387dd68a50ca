functor StreamIO (structure PrimIO : PRIM_IO
                  structure Vector : MONO_VECTOR
                  structure VectorSlice : MONO_VECTOR_SLICE
                  structure Array : MONO_ARRAY
                  structure ArraySlice : MONO_ARRAY_SLICE
                  sharing type PrimIO.elem = Vector.elem = VectorSlice.elem = Array.elem = ArraySlice.elem
                  sharing type PrimIO.vector = Vector.vector = VectorSlice.vector = Array.vector = ArraySlice.vector
                  sharing type PrimIO.vector_slice = VectorSlice.slice = ArraySlice.vector_slice
                  sharing type PrimIO.array = Array.array = ArraySlice.array
                  sharing type PrimIO.array_slice = ArraySlice.slice
                  val someElem : PrimIO.elem) : STREAM_IO =
  Streams (structure PrimIO = PrimIO
           structure Vector = Vector
           structure VectorSlice = VectorSlice

           val at = Vector.sub
           fun endsLine _ = false

           (* These streams are never on a file: the type has no values. *)
           structure File =
           struct
             datatype t = Never of t
             fun absurd (Never file) = absurd file
             fun absurdWith (file, _) = absurd file

             val name = absurd and close = absurd and read = absurd and position = absurd and reader = absurd
             val flush = absurd and bufferMode = absurd and writer = absurd and detach = absurd
             val output = absurdWith and output1 = absurdWith and tryOutput1 = absurdWith and setBufferMode = absurdWith
           end)
