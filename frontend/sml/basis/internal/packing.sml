(* Numbers of 2, 4 or 8 bytes in vectors and arrays of bytes, as the bits of an int. *)
functor Packing (val bytesPerElem : int
                 val isBigEndian : bool) =
struct
  val bytesPerElem = bytesPerElem
  val isBigEndian = isBigEndian

  fun startOf (available, i) =
    if Prim.below (i, Prim.toInt (Prim.toWord available div Prim.toWord bytesPerElem)) then
      (_prim "Int(Mul)" : int * int -> int) (i, bytesPerElem)
    else raise Subscript

  (* Where the byte of a given significance lies. *)
  fun place (start, rank) = Prim.add (start, if isBigEndian then bytesPerElem - 1 - rank else rank)

  fun gather (byteAt : int -> word8) start =
    let
      fun one rank = Bits.shiftLeft ((_prim "Wrap" : word8 -> int) (byteAt (place (start, rank))), 8 * rank)
      fun two rank = Bits.orb (one rank, one (rank + 1))
    in
      if bytesPerElem = 2 then two 0
      else if bytesPerElem = 4 then Bits.orb (two 0, two 2)
      else Bits.orb (Bits.orb (two 0, two 2), Bits.orb (two 4, two 6))
    end

  fun readVector (bytes, i) = gather (fn at => Prim.vectorAt (bytes, at)) (startOf (Prim.vectorLength bytes, i))
  fun readArray (bytes, i) = gather (fn at => Prim.arrayAt (bytes, at)) (startOf (Prim.arrayLength bytes, i))

  fun write (bytes, i, bits) =
    let
      val start = startOf (Prim.arrayLength bytes, i)
      fun scatter (rank, bits) =
        if rank = bytesPerElem then ()
        else
          (Prim.store (bytes, place (start, rank), (_prim "Wrap" : int -> word8) bits);
           scatter (Prim.succ rank, Bits.shiftRight (bits, 8)))
    in
      scatter (0, bits)
    end
end

functor PackWord (val bytesPerElem : int
                  val isBigEndian : bool) : PACK_WORD =
struct
  structure Bytes = Packing (val bytesPerElem = bytesPerElem val isBigEndian = isBigEndian)
  open Bytes

  fun extended bits = Prim.toWord (Bits.signExtend (bits, 8 * bytesPerElem))

  fun subVec at = Prim.toWord (readVector at)
  fun subVecX at = extended (readVector at)
  fun subArr at = Prim.toWord (readArray at)
  fun subArrX at = extended (readArray at)
  fun update (bytes, i, w) = write (bytes, i, Prim.toInt w)
end

functor PackReal (type t
                  val toBits : t -> int
                  val fromBits : int -> t
                  val bytesPerElem : int
                  val isBigEndian : bool) : PACK_REAL =
struct
  type real = t

  structure Bytes = Packing (val bytesPerElem = bytesPerElem val isBigEndian = isBigEndian)
  open Bytes

  fun subVec at = fromBits (readVector at)
  fun subArr at = fromBits (readArray at)
  fun update (bytes, i, x) = write (bytes, i, toBits x)
  fun fromBytes bytes = subVec (bytes, 0)
  fun toBytes x = let val bytes = Prim.newArray bytesPerElem in update (bytes, 0, x); Prim.freeze bytes end
end
