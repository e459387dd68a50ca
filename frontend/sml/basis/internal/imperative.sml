(* The imperative layer, over a mutable place in a functional input stream. *)
functor Imperative (structure Stream : STREAM_IO
                    structure Cursor :
                    sig
                      type t
                      val new : Stream.instream -> t
                      val get : t -> Stream.instream
                      val set : t * Stream.instream -> unit
                      (* Moves past the next element, or past an end of stream. *)
                      val next : t -> Stream.elem option
                    end) =
struct
  type vector = Stream.vector
  type elem = Stream.elem
  type instream = Cursor.t
  datatype outstream = Outstream of Stream.outstream ref

  val mkInstream = Cursor.new
  val getInstream = Cursor.get
  val setInstream = Cursor.set
  val input1 = Cursor.next

  fun advance (cursor, (result, rest)) = (setInstream (cursor, rest); result)

  fun input cursor = advance (cursor, Stream.input (getInstream cursor))
  fun inputN (cursor, count) = advance (cursor, Stream.inputN (getInstream cursor, count))
  fun inputAll cursor = advance (cursor, Stream.inputAll (getInstream cursor))
  fun canInput (cursor, count) = Stream.canInput (getInstream cursor, count)
  fun lookahead cursor = case Stream.input1 (getInstream cursor) of SOME (item, _) => SOME item | NONE => NONE
  fun endOfStream cursor = Stream.endOfStream (getInstream cursor)

  (* What was read ahead is dropped too. *)
  fun closeIn cursor = (Stream.closeIn (getInstream cursor); ignore (inputAll cursor))

  fun mkOutstream stream = Outstream (ref stream)
  fun getOutstream (Outstream stream) = !stream
  fun setOutstream (Outstream stream, new) = stream := new

  fun output (out, items) = Stream.output (getOutstream out, items)
  fun output1 (out, item) = Stream.output1 (getOutstream out, item)
  fun flushOut out = Stream.flushOut (getOutstream out)
  fun closeOut out = Stream.closeOut (getOutstream out)
  fun getPosOut out = Stream.getPosOut (getOutstream out)
  fun setPosOut (out, position) = setOutstream (out, Stream.setPosOut position)
end
