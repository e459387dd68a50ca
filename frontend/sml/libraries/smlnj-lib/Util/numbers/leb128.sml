(* Numbers in base 128, the lowest digit first. A decoder raises Overflow at a number too large for its type. *)
signature LEB128 =
sig
  type ('ty, 'src) decoder = (Word8.word, 'src) StringCvt.reader -> ('ty, 'src) StringCvt.reader
  type ('ty, 'dst) encoder = ('dst * Word8.word -> 'dst) -> 'dst * 'ty -> 'dst

  val decodeInt : (int, 'src) decoder
  val encodeInt : (int, 'dst) encoder
  val sizeOfInt : int -> int
  val intToBytes : int -> Word8Vector.vector

  val decodeNativeInt : (NativeInt.int, 'src) decoder
  val encodeNativeInt : (NativeInt.int, 'dst) encoder
  val sizeOfNativeInt : NativeInt.int -> int
  val nativeIntToBytes : NativeInt.int -> Word8Vector.vector

  val decodeInt64 : (Int64.int, 'src) decoder
  val encodeInt64 : (Int64.int, 'dst) encoder
  val sizeOfInt64 : Int64.int -> int
  val int64ToBytes : Int64.int -> Word8Vector.vector

  val decodeIntInf : (IntInf.int, 'src) decoder
  val encodeIntInf : (IntInf.int, 'dst) encoder
  val sizeOfIntInf : IntInf.int -> int
  val intInfToBytes : IntInf.int -> Word8Vector.vector

  val decodeWord : (word, 'src) decoder
  val encodeWord : (word, 'dst) encoder
  val sizeOfWord : word -> int
  val wordToBytes : word -> Word8Vector.vector

  val decodeNativeWord : (NativeWord.word, 'src) decoder
  val encodeNativeWord : (NativeWord.word, 'dst) encoder
  val sizeOfNativeWord : NativeWord.word -> int
  val nativeWordToBytes : NativeWord.word -> Word8Vector.vector

  val decodeWord64 : (Word64.word, 'src) decoder
  val encodeWord64 : (Word64.word, 'dst) encoder
  val sizeOfWord64 : Word64.word -> int
  val word64ToBytes : Word64.word -> Word8Vector.vector

  val decodeUIntInf : (IntInf.int, 'src) decoder
  val encodeUIntInf : (IntInf.int, 'dst) encoder
  val sizeOfUIntInf : IntInf.int -> int
  val uIntInfToBytes : IntInf.int -> Word8Vector.vector
end

structure LEB128 : LEB128 =
struct
  type ('ty, 'src) decoder = (Word8.word, 'src) StringCvt.reader -> ('ty, 'src) StringCvt.reader
  type ('ty, 'dst) encoder = ('dst * Word8.word -> 'dst) -> 'dst * 'ty -> 'dst

  (* The least value of the last digit. *)
  val (signed, unsigned) : IntInf.int * IntInf.int = (~64, 0)

  fun bytes least (n : IntInf.int) =
    if n < 0 andalso least = unsigned then raise Domain
    else if least <= n andalso n < least + 128 then [Word8.fromLargeInt (n mod 128)]
    else Word8.fromLargeInt (n mod 128 + 128) :: bytes least (n div 128)

  fun decode (least, narrow) next source =
    let
      fun loop (sum, weight, source) =
        case Option.map (fn (byte, rest) => (Word8.toLargeInt byte, rest)) (next source) of
          NONE => NONE
        | SOME (digit, rest) =>
            if digit >= 128 then loop (sum + (digit - 128) * weight, weight * 128, rest)
            else SOME (narrow (sum + ((digit - least) mod 128 + least) * weight), rest)
    in
      loop (0, 1, source)
    end

  fun encode bytesOf put (target, n) = foldl (fn (byte, target) => put (target, byte)) target (bytesOf n)
  fun same n = n
  fun fitting (narrow, widen) (n : IntInf.int) = if widen (narrow n) = n then narrow n else raise Overflow

  fun ofInt n = bytes signed (Int.toLarge n)
  fun decodeInt next = decode (signed, Int.fromLarge) next
  fun encodeInt put = encode ofInt put
  fun sizeOfInt n = length (ofInt n)
  fun intToBytes n = Word8Vector.fromList (ofInt n)

  fun ofNativeInt n = bytes signed (NativeInt.toLarge n)
  fun decodeNativeInt next = decode (signed, NativeInt.fromLarge) next
  fun encodeNativeInt put = encode ofNativeInt put
  fun sizeOfNativeInt n = length (ofNativeInt n)
  fun nativeIntToBytes n = Word8Vector.fromList (ofNativeInt n)

  fun ofInt64 n = bytes signed (Int64.toLarge n)
  fun decodeInt64 next = decode (signed, Int64.fromLarge) next
  fun encodeInt64 put = encode ofInt64 put
  fun sizeOfInt64 n = length (ofInt64 n)
  fun int64ToBytes n = Word8Vector.fromList (ofInt64 n)

  fun ofIntInf n = bytes signed n
  fun decodeIntInf next = decode (signed, same) next
  fun encodeIntInf put = encode ofIntInf put
  fun sizeOfIntInf n = length (ofIntInf n)
  fun intInfToBytes n = Word8Vector.fromList (ofIntInf n)

  fun ofWord n = bytes unsigned (Word.toLargeInt n)
  fun decodeWord next = decode (unsigned, fitting (Word.fromLargeInt, Word.toLargeInt)) next
  fun encodeWord put = encode ofWord put
  fun sizeOfWord n = length (ofWord n)
  fun wordToBytes n = Word8Vector.fromList (ofWord n)

  fun ofNativeWord n = bytes unsigned (NativeWord.toLargeInt n)
  fun decodeNativeWord next = decode (unsigned, fitting (NativeWord.fromLargeInt, NativeWord.toLargeInt)) next
  fun encodeNativeWord put = encode ofNativeWord put
  fun sizeOfNativeWord n = length (ofNativeWord n)
  fun nativeWordToBytes n = Word8Vector.fromList (ofNativeWord n)

  fun ofWord64 n = bytes unsigned (Word64.toLargeInt n)
  fun decodeWord64 next = decode (unsigned, fitting (Word64.fromLargeInt, Word64.toLargeInt)) next
  fun encodeWord64 put = encode ofWord64 put
  fun sizeOfWord64 n = length (ofWord64 n)
  fun word64ToBytes n = Word8Vector.fromList (ofWord64 n)

  fun ofUIntInf n = bytes unsigned n
  fun decodeUIntInf next = decode (unsigned, same) next
  fun encodeUIntInf put = encode ofUIntInf put
  fun sizeOfUIntInf n = length (ofUIntInf n)
  fun uIntInfToBytes n = Word8Vector.fromList (ofUIntInf n)
end
