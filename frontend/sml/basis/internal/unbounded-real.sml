(* What a program whose default integers are unbounded means by the functions that round reals. *)
structure UnboundedReal64 =
struct
  open Real64

  fun floor x = toLargeInt IEEEReal.TO_NEGINF x
  fun ceil x = toLargeInt IEEEReal.TO_POSINF x
  fun trunc x = toLargeInt IEEEReal.TO_ZERO x
  fun round x = toLargeInt IEEEReal.TO_NEAREST x
end

structure UnboundedReal32 =
struct
  open Real32

  fun floor x = UnboundedReal64.floor (toLarge x)
  fun ceil x = UnboundedReal64.ceil (toLarge x)
  fun trunc x = UnboundedReal64.trunc (toLarge x)
  fun round x = UnboundedReal64.round (toLarge x)
end

val unboundedReal = Real.fromLargeInt
fun unboundedFloor x = Real.toLargeInt IEEEReal.TO_NEGINF x
fun unboundedCeil x = Real.toLargeInt IEEEReal.TO_POSINF x
fun unboundedTrunc x = Real.toLargeInt IEEEReal.TO_ZERO x
fun unboundedRound x = Real.toLargeInt IEEEReal.TO_NEAREST x
