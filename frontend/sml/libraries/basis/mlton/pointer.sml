signature MLTON_POINTER =
sig
  eqtype t
  val null : t
  val sizeofPointer : word
  val add : t * word -> t
  val sub : t * word -> t
  val diff : t * t -> word
  val compare : t * t -> order

  val getInt8 : t * int -> Int8.int
  val getInt16 : t * int -> Int16.int
  val getInt32 : t * int -> Int32.int
  val getInt64 : t * int -> Int64.int
  val getPointer : t * int -> t
  val getReal32 : t * int -> Real32.real
  val getReal64 : t * int -> Real64.real
  val getWord8 : t * int -> Word8.word
  val getWord16 : t * int -> Word16.word
  val getWord32 : t * int -> Word32.word
  val getWord64 : t * int -> Word64.word

  val setInt8 : t * int * Int8.int -> unit
  val setInt16 : t * int * Int16.int -> unit
  val setInt32 : t * int * Int32.int -> unit
  val setInt64 : t * int * Int64.int -> unit
  val setPointer : t * int * t -> unit
  val setReal32 : t * int * Real32.real -> unit
  val setReal64 : t * int * Real64.real -> unit
  val setWord8 : t * int * Word8.word -> unit
  val setWord16 : t * int * Word16.word -> unit
  val setWord32 : t * int * Word32.word -> unit
  val setWord64 : t * int * Word64.word -> unit
end

structure MLtonPointer :> MLTON_POINTER =
struct
  type t = Word64.word

  val null = 0w0 : t
  val sizeofPointer = 0w8 : word
  val add = Word.+
  val sub = Word.-
  val diff = Word.-
  val compare = Word.compare

  fun element (start, index, size) = start + Word.fromInt index * Word.fromInt size

  (* The low bits of an int are the bytes in memory. *)
  fun get size (start, index) = (_foreign "c_load" : t * int -> int) (element (start, index, size), size)

  fun set size (start, index) bits =
    (_foreign "c_store" : t * int * int -> unit) (element (start, index, size), size, bits)

  fun getInt8 place = Int8.fromInt (Bits.signExtend (get 1 place, 8))
  fun getInt16 place = Int16.fromInt (Bits.signExtend (get 2 place, 16))
  fun getInt32 place = Int32.fromInt (Bits.signExtend (get 4 place, 32))
  fun getInt64 place = get 8 place
  fun getWord8 place = Word8.fromInt (get 1 place)
  fun getWord16 place = Word16.fromInt (get 2 place)
  fun getWord32 place = Word32.fromInt (get 4 place)
  fun getWord64 place = Word64.fromInt (get 8 place)
  fun getReal32 place = Single.fromBits (get 4 place)
  fun getReal64 place = Double.fromBits (get 8 place)
  val getPointer = getWord64

  fun setInt8 (start, index, n) = set 1 (start, index) (Int8.toInt n)
  fun setInt16 (start, index, n) = set 2 (start, index) (Int16.toInt n)
  fun setInt32 (start, index, n) = set 4 (start, index) (Int32.toInt n)
  fun setInt64 (start, index, n) = set 8 (start, index) (Int64.toInt n)
  fun setWord8 (start, index, w) = set 1 (start, index) (Word8.toIntX w)
  fun setWord16 (start, index, w) = set 2 (start, index) (Word16.toIntX w)
  fun setWord32 (start, index, w) = set 4 (start, index) (Word32.toIntX w)
  fun setWord64 (start, index, w) = set 8 (start, index) (Word64.toIntX w)
  fun setReal32 (start, index, x) = set 4 (start, index) (Single.toBits x)
  fun setReal64 (start, index, x) = set 8 (start, index) (Double.toBits x)
  val setPointer = setWord64
end
