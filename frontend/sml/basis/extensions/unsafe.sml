signature UNSAFE_MONO_ARRAY =
sig
  type array
  type elem
  val create : int -> array
  val sub : array * int -> elem
  val update : array * int * elem -> unit
end

signature UNSAFE_MONO_VECTOR =
sig
  type elem
  type vector
  val sub : vector * int -> elem
end

signature UNSAFE =
sig
  structure Array :
  sig
    val create : int * 'a -> 'a array
    val sub : 'a array * int -> 'a
    val update : 'a array * int * 'a -> unit
  end
  structure Vector : sig val sub : 'a vector * int -> 'a end
  structure BoolArray : UNSAFE_MONO_ARRAY
  structure BoolVector : UNSAFE_MONO_VECTOR
  structure CharArray : UNSAFE_MONO_ARRAY
  structure CharVector : UNSAFE_MONO_VECTOR
  structure IntArray : UNSAFE_MONO_ARRAY
  structure IntVector : UNSAFE_MONO_VECTOR
  structure Int8Array : UNSAFE_MONO_ARRAY
  structure Int8Vector : UNSAFE_MONO_VECTOR
  structure Int16Array : UNSAFE_MONO_ARRAY
  structure Int16Vector : UNSAFE_MONO_VECTOR
  structure Int32Array : UNSAFE_MONO_ARRAY
  structure Int32Vector : UNSAFE_MONO_VECTOR
  structure Int64Array : UNSAFE_MONO_ARRAY
  structure Int64Vector : UNSAFE_MONO_VECTOR
  structure IntInfArray : UNSAFE_MONO_ARRAY
  structure IntInfVector : UNSAFE_MONO_VECTOR
  structure LargeIntArray : UNSAFE_MONO_ARRAY
  structure LargeIntVector : UNSAFE_MONO_VECTOR
  structure RealArray : UNSAFE_MONO_ARRAY
  structure RealVector : UNSAFE_MONO_VECTOR
  structure Real32Array : UNSAFE_MONO_ARRAY
  structure Real32Vector : UNSAFE_MONO_VECTOR
  structure Real64Array : UNSAFE_MONO_ARRAY
  structure Real64Vector : UNSAFE_MONO_VECTOR
  structure LargeRealArray : UNSAFE_MONO_ARRAY
  structure LargeRealVector : UNSAFE_MONO_VECTOR
  structure WordArray : UNSAFE_MONO_ARRAY
  structure WordVector : UNSAFE_MONO_VECTOR
  structure Word8Array : UNSAFE_MONO_ARRAY
  structure Word8Vector : UNSAFE_MONO_VECTOR
  structure Word16Array : UNSAFE_MONO_ARRAY
  structure Word16Vector : UNSAFE_MONO_VECTOR
  structure Word32Array : UNSAFE_MONO_ARRAY
  structure Word32Vector : UNSAFE_MONO_VECTOR
  structure Word64Array : UNSAFE_MONO_ARRAY
  structure Word64Vector : UNSAFE_MONO_VECTOR
  structure LargeWordArray : UNSAFE_MONO_ARRAY
  structure LargeWordVector : UNSAFE_MONO_VECTOR
  structure PackRealBig : PACK_REAL
  structure PackRealLittle : PACK_REAL
  structure PackReal32Big : PACK_REAL
  structure PackReal32Little : PACK_REAL
  structure PackReal64Big : PACK_REAL
  structure PackReal64Little : PACK_REAL
  structure PackWord16Big : PACK_WORD
  structure PackWord16Little : PACK_WORD
  structure PackWord32Big : PACK_WORD
  structure PackWord32Little : PACK_WORD
  structure PackWord64Big : PACK_WORD
  structure PackWord64Little : PACK_WORD
end

(* For programs written for other compilers. Here the indices are checked all the same, new arrays hold zeros, and each
   part has the members of its safe namesake too. *)
structure Unsafe =
struct
  structure Array : sig include ARRAY val create : int * 'a -> 'a array end = struct open Array val create = array end
  structure Vector = Vector

  structure BoolArray = CreatableArray (open BoolArray val zero : elem = false)
  structure CharArray = CreatableArray (open CharArray val zero : elem = #"\000")
  structure IntArray = CreatableArray (open IntArray val zero : elem = 0)
  structure Int8Array = CreatableArray (open Int8Array val zero : elem = 0)
  structure Int16Array = CreatableArray (open Int16Array val zero : elem = 0)
  structure Int32Array = CreatableArray (open Int32Array val zero : elem = 0)
  structure Int64Array = CreatableArray (open Int64Array val zero : elem = 0)
  structure IntInfArray = CreatableArray (open IntInfArray val zero : elem = 0)
  structure LargeIntArray = CreatableArray (open LargeIntArray val zero : elem = 0)
  structure RealArray = CreatableArray (open RealArray val zero : elem = 0.0)
  structure Real32Array = CreatableArray (open Real32Array val zero : elem = 0.0)
  structure Real64Array = CreatableArray (open Real64Array val zero : elem = 0.0)
  structure LargeRealArray = CreatableArray (open LargeRealArray val zero : elem = 0.0)
  structure WordArray = CreatableArray (open WordArray val zero : elem = 0w0)
  structure Word8Array = CreatableArray (open Word8Array val zero : elem = 0w0)
  structure Word16Array = CreatableArray (open Word16Array val zero : elem = 0w0)
  structure Word32Array = CreatableArray (open Word32Array val zero : elem = 0w0)
  structure Word64Array = CreatableArray (open Word64Array val zero : elem = 0w0)
  structure LargeWordArray = CreatableArray (open LargeWordArray val zero : elem = 0w0)

  structure BoolVector = BoolVector
  structure CharVector = CharVector
  structure IntVector = IntVector
  structure Int8Vector = Int8Vector
  structure Int16Vector = Int16Vector
  structure Int32Vector = Int32Vector
  structure Int64Vector = Int64Vector
  structure IntInfVector = IntInfVector
  structure LargeIntVector = LargeIntVector
  structure RealVector = RealVector
  structure Real32Vector = Real32Vector
  structure Real64Vector = Real64Vector
  structure LargeRealVector = LargeRealVector
  structure WordVector = WordVector
  structure Word8Vector = Word8Vector
  structure Word16Vector = Word16Vector
  structure Word32Vector = Word32Vector
  structure Word64Vector = Word64Vector
  structure LargeWordVector = LargeWordVector

  structure PackRealBig = PackRealBig
  structure PackRealLittle = PackRealLittle
  structure PackReal32Big = PackReal32Big
  structure PackReal32Little = PackReal32Little
  structure PackReal64Big = PackReal64Big
  structure PackReal64Little = PackReal64Little
  structure PackWord16Big = PackWord16Big
  structure PackWord16Little = PackWord16Little
  structure PackWord32Big = PackWord32Big
  structure PackWord32Little = PackWord32Little
  structure PackWord64Big = PackWord64Big
  structure PackWord64Little = PackWord64Little
end
