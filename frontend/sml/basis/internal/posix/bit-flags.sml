functor BitFlags (val all : int) : BIT_FLAGS =
struct
  type flags = int

  val toWord = Prim.toWord
  val fromWord = Prim.toInt
  val all = all

  fun flags sets = foldl Bits.orb 0 sets
  fun intersect sets = foldl Bits.andb all sets
  fun clear (unwanted, set) = Bits.andb (Bits.xorb (unwanted, ~1), set)
  fun allSet (wanted, set) = Bits.andb (wanted, set) = wanted
  fun anySet (wanted, set) = Bits.andb (wanted, set) <> 0
end

(* For the sets in which the system has more flags than POSIX names. *)
structure OpenEndedFlags = BitFlags (val all = 0xFFFFFFFF)
