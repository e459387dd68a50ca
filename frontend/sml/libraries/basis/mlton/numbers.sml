signature MLTON_WORD =
sig
  type t
  val bswap : t -> t
  val rol : t * word -> t
  val ror : t * word -> t
end

functor MLtonWord (W : WORD) : MLTON_WORD =
struct
  type t = W.word

  val bits = Word.fromInt W.wordSize

  fun rol (w, by) = W.orb (W.<< (w, by mod bits), W.>> (w, bits - by mod bits))
  fun ror (w, by) = rol (w, bits - by mod bits)

  fun bswap w =
    let
      fun byte from = W.andb (W.>> (w, from), W.fromInt 0xFF)
      fun append (swapped, from) =
        if from = bits then swapped else append (W.orb (W.<< (swapped, 0w8), byte from), from + 0w8)
    in
      append (W.fromInt 0, 0w0)
    end
end

signature MLTON_REAL =
sig
  type t
  val fromWord : word -> t
  val fromLargeWord : LargeWord.word -> t
  val toWord : IEEEReal.rounding_mode -> t -> word
  val toLargeWord : IEEEReal.rounding_mode -> t -> LargeWord.word
end

functor MLtonReal (R : REAL) : MLTON_REAL =
struct
  type t = R.real

  fun fromWord w = R.fromLargeInt (Word.toLargeInt w)
  fun fromLargeWord w = R.fromLargeInt (LargeWord.toLargeInt w)

  fun toUnsigned (bits, mode, x) =
    let val n = R.toLargeInt mode x
    in if n < 0 orelse n >= IntInf.pow (2, bits) then raise Overflow else n end

  fun toWord mode x = Word.fromLargeInt (toUnsigned (Word.wordSize, mode, x))
  fun toLargeWord mode x = LargeWord.fromLargeInt (toUnsigned (LargeWord.wordSize, mode, x))
end

signature MLTON_INT_INF =
sig
  type t = IntInf.int
  val areSmall : t * t -> bool
  val gcd : t * t -> t
  val isSmall : t -> bool

  structure BigWord : WORD
  structure SmallInt : INTEGER
  datatype rep = Big of BigWord.word vector | Small of SmallInt.int
  val rep : t -> rep
  val fromRep : rep -> t option
end

structure MLtonIntInf : MLTON_INT_INF =
struct
  type t = IntInf.int

  val isSmall = Limbs.isSmall
  fun areSmall (a, b) = isSmall a andalso isSmall b

  fun gcd (a, b) : t = if b = 0 then abs a else gcd (b, IntInf.rem (a, b))

  structure BigWord = Word64
  structure SmallInt = Int64

  (* The first word is 1 for a negative number and 0 for a positive one. The limbs follow, lowest first. *)
  datatype rep = Big of BigWord.word vector | Small of SmallInt.int

  fun rep n =
    if isSmall n then Small (Limbs.head n)
    else Big (Vector.concat [Vector.fromList [if n < 0 then 0w1 else 0w0], Limbs.limbs n])

  fun fromRep (Small n) = SOME (Limbs.fromInt n)
    | fromRep (given as Big words) =
        if Vector.length words = 0 then NONE
        else
          let
            fun addLimb (limb, higher) = IntInf.<< (higher, 0w64) + BigWord.toLargeInt limb
            val magnitude = VectorSlice.foldr addLimb 0 (VectorSlice.slice (words, 1, NONE))
            val n = if Vector.sub (words, 0) = 0w0 then magnitude else ~ magnitude
          in
            if rep n = given then SOME n else NONE
          end
end

signature MLTON_RANDOM =
sig
  val alphaNumChar : unit -> char
  val alphaNumString : int -> string
  val rand : unit -> word
  val seed : unit -> word option
  val srand : word -> unit
  val useed : unit -> word option
end

(* A linear congruential generator of 32 bits, with the constants of Numerical Recipes. *)
structure MLtonRandom : MLTON_RANDOM =
struct
  val state : word ref = ref 0w13

  fun srand seed = state := seed
  fun rand () = (state := Word.andb (!state * 0w1664525 + 0w1013904223, 0wxFFFFFFFF); !state)

  val alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"

  (* The low bits have short periods. *)
  fun alphaNumChar () = String.sub (alphabet, Word.toInt (Word.>> (rand (), 0w8)) mod size alphabet)
  fun alphaNumString length = CharVector.tabulate (length, fn _ => alphaNumChar ())

  fun readWord device =
    let
      val stream = BinIO.openIn device
      val bytes = BinIO.inputN (stream, 4) before BinIO.closeIn stream
    in
      SOME (Word8Vector.foldl (fn (byte, w) => w * 0w256 + Word.fromInt (Word8.toInt byte)) 0w0 bytes)
    end
    handle IO.Io _ => NONE

  fun seed () = readWord "/dev/random"
  fun useed () = readWord "/dev/urandom"
end
