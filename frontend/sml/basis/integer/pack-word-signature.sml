signature PACK_WORD =
sig
  val bytesPerElem : int
  val isBigEndian : bool
  val subVec : word8 vector * int -> word
  val subVecX : word8 vector * int -> word
  val subArr : word8 array * int -> word
  val subArrX : word8 array * int -> word
  val update : word8 array * int * word -> unit
end
