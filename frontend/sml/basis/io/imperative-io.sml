functor ImperativeIO (structure StreamIO : STREAM_IO
                      structure Vector : MONO_VECTOR
                      structure Array : MONO_ARRAY
                      sharing type StreamIO.elem = Vector.elem = Array.elem
                      sharing type StreamIO.vector = Vector.vector = Array.vector) : IMPERATIVE_IO =
struct
  structure StreamIO = StreamIO

  structure Cursor =
  struct
    datatype t = Cursor of StreamIO.instream ref

    fun new stream = Cursor (ref stream)
    fun get (Cursor stream) = !stream
    fun set (Cursor stream, new) = stream := new

    fun next cursor =
      case StreamIO.input1 (get cursor) of
        SOME (item, rest) => (set (cursor, rest); SOME item)
      | NONE => (set (cursor, #2 (StreamIO.input (get cursor))); NONE)
  end

  structure Operations = Imperative (structure Stream = StreamIO structure Cursor = Cursor)
  open Operations
end
