(* Bitwise operations on 64-bit integers. Shifts take their amount modulo 64. *)
structure Bits =
struct
  val andb = _prim "Int(And)" : int * int -> int
  val orb = _prim "Int(Or)" : int * int -> int
  val xorb = _prim "Int(Xor)" : int * int -> int
  val shiftLeft = _prim "Int(ShiftLeft)" : int * int -> int
  val shiftRight = _prim "Int(ShiftRight)" : int * int -> int
  val shiftRightSigned = _prim "Int(ShiftRightSigned)" : int * int -> int
  val leadingZeros = _prim "LeadingZeros" : int -> int

  (* Repeats the highest of the low `width` bits over the rest. *)
  fun signExtend (bits, width) = shiftRightSigned (shiftLeft (bits, 64 - width), 64 - width)
end
