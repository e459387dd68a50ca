signature BYTE =
sig
  val byteToChar : word8 -> char
  val charToByte : char -> word8
  val bytesToString : word8 vector -> string
  val stringToBytes : string -> word8 vector
  val unpackStringVec : word8 VectorSlice.slice -> string
  val unpackString : word8 ArraySlice.slice -> string
  val packString : word8 array * int * substring -> unit
end

structure Byte : BYTE =
struct
  val byteToChar = _prim "Cast" : word8 -> char
  val charToByte = _prim "Cast" : char -> word8
  val bytesToString = _prim "Cast" : word8 vector -> string
  val stringToBytes = _prim "Cast" : string -> word8 vector

  fun unpackStringVec bytes = bytesToString (VectorSlice.vector bytes)
  fun unpackString bytes = bytesToString (ArraySlice.vector bytes)

  fun packString (target, at, s) =
    let val (text, start, count) = Slice.base s
    in ArraySlice.copyVec {src = Slice.make (stringToBytes text, start, count), dst = target, di = at} end
end
