signature MLTON =
sig
  val eq : 'a * 'a -> bool
  val equal : 'a * 'a -> bool
  val hash : 'a -> Word32.word
  val debug : bool
  val detectOverflow : bool
  val isMLton : bool
  val safe : bool
  val share : 'a -> unit
  val shareAll : unit -> unit
  val size : 'a -> IntInf.int
  val sizeAll : 'a -> IntInf.int

  structure Array : MLTON_ARRAY
  structure BinIO : MLTON_BIN_IO
  structure CharArray : MLTON_MONO_ARRAY where type t = CharArray.array where type elem = char
  structure CharVector : MLTON_MONO_VECTOR where type t = string where type elem = char
  structure Cont : MLTON_CONT
  structure Exn : MLTON_EXN
  structure Finalizable : MLTON_FINALIZABLE
  structure GC : MLTON_GC
  structure IntInf : MLTON_INT_INF
  structure Itimer : MLTON_ITIMER
  structure LargeReal : MLTON_REAL where type t = LargeReal.real
  structure LargeWord : MLTON_WORD where type t = LargeWord.word
  structure Platform : MLTON_PLATFORM
  structure Pointer : MLTON_POINTER
  structure ProcEnv : MLTON_PROC_ENV
  structure Process : MLTON_PROCESS
  structure Profile : MLTON_PROFILE
  structure Random : MLTON_RANDOM
  structure Real : MLTON_REAL where type t = Real.real
  structure Real32 :
  sig
    include MLTON_REAL
    val castFromWord : Word32.word -> t
    val castToWord : t -> Word32.word
  end where type t = Real32.real
  structure Real64 :
  sig
    include MLTON_REAL
    val castFromWord : Word64.word -> t
    val castToWord : t -> Word64.word
  end where type t = Real64.real
  structure Rlimit : MLTON_RLIMIT
  structure Rusage : MLTON_RUSAGE
  structure Signal : MLTON_SIGNAL
  structure Syslog : MLTON_SYSLOG
  structure TextIO : MLTON_TEXT_IO
  structure Thread : MLTON_THREAD
  structure Vector : MLTON_VECTOR
  structure Weak : MLTON_WEAK
  structure Word : MLTON_WORD where type t = Word.word
  structure Word8 : MLTON_WORD where type t = Word8.word
  structure Word16 : MLTON_WORD where type t = Word16.word
  structure Word32 : MLTON_WORD where type t = Word32.word
  structure Word64 : MLTON_WORD where type t = Word64.word
  structure Word8Array : MLTON_MONO_ARRAY where type t = Word8Array.array where type elem = word8
  structure Word8Vector : MLTON_MONO_VECTOR where type t = Word8Vector.vector where type elem = word8
  structure World : MLTON_WORLD
end

structure MLton : MLTON =
struct
  val debug = false
  val detectOverflow = true
  val isMLton = true
  val safe = true

  fun eq pair = (_foreign "values_are_same" : 'a vector -> bool) (Held.two pair)
  val equal = _prim "Equal" : 'a * 'a -> bool

  (* The compiler mixes by multiplying, so the high bits are the good ones. *)
  fun hash value = Word32.fromInt (Bits.shiftRight ((_foreign "value_hash" : 'a vector -> int) (Held.one value), 32))

  (* Equal objects are not merged, which only costs space. *)
  fun share _ = ()
  val shareAll = MLtonGC.collect

  fun size value = Limbs.fromInt ((_foreign "value_size" : 'a vector -> int) (Held.one value))
  fun sizeAll _ = (MLtonGC.collect (); MLtonGC.Statistics.lastBytesLive ())

  structure CharArray = MLtonMono (type t = char array type elem = char)
  structure CharVector = MLtonMono (type t = string type elem = char)
  structure Word8Array = MLtonMono (type t = Word8.word array type elem = Word8.word)
  structure Word8Vector = MLtonMono (type t = Word8.word vector type elem = Word8.word)

  structure Real = MLtonReal (Real)
  structure LargeReal = MLtonReal (LargeReal)

  structure Real32 =
  struct
    structure Common = MLtonReal (Real32)
    open Common
    fun castFromWord w = Single.fromBits (Word32.toIntX w)
    fun castToWord x = Word32.fromInt (Single.toBits x)
  end

  structure Real64 =
  struct
    open LargeReal
    fun castFromWord w = Double.fromBits (Word64.toIntX w)
    fun castToWord x = Word64.fromInt (Double.toBits x)
  end

  structure Word = MLtonWord (Word)
  structure Word8 = MLtonWord (Word8)
  structure Word16 = MLtonWord (Word16)
  structure Word32 = MLtonWord (Word32)
  structure Word64 = MLtonWord (Word64)
  structure LargeWord = Word64

  structure Array = MLtonArray
  structure BinIO = MLtonBinIO
  structure Cont = MLtonCont
  structure Exn = MLtonExn
  structure Finalizable = MLtonFinalizable
  structure GC = MLtonGC
  structure IntInf = MLtonIntInf
  structure Itimer = MLtonItimer
  structure Platform = MLtonPlatform
  structure Pointer = MLtonPointer
  structure ProcEnv = MLtonProcEnv
  structure Process = MLtonProcess
  structure Profile = MLtonProfile
  structure Random = MLtonRandom
  structure Rlimit = MLtonRlimit
  structure Rusage = MLtonRusage
  structure Signal = MLtonSignal
  structure Syslog = MLtonSyslog
  structure TextIO = MLtonTextIO
  structure Thread = MLtonThread
  structure Vector = MLtonVector
  structure Weak = MLtonWeak
  structure World = MLtonWorld
end
