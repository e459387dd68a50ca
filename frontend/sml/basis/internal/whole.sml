(* Rounding reals to whole numbers. *)
structure Whole =
struct
  val floor = _prim "RealUnary(Floor)" : real -> real
  val ceiling = _prim "RealUnary(Ceiling)" : real -> real
  val nearest = _prim "RealUnary(Nearest)" : real -> real

  fun fitsInt x = x >= ~9223372036854775808.0 andalso x < 9223372036854775808.0

  fun refusal x = if (_prim "CompareReals(NotEqual)" : real * real -> bool) (x, x) then Domain else Overflow

  (* Rounds towards zero. *)
  fun toInt x = if fitsInt x then (_prim "RealToInt" : real -> int) x else raise refusal x
end
