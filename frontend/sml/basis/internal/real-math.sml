(* The functions are computed in double precision and rounded to the format. *)
functor RealMath (Format : REAL_FORMAT) : MATH =
struct
  open Format

  val pi = fromDouble 3.141592653589793
  val e = fromDouble 2.718281828459045
  val sqrt = _prim "RealUnary(Sqrt)" : t -> t

  fun sin x = fromDouble ((_pure_foreign "real_sin" : real -> real) (toDouble x))
  fun cos x = fromDouble ((_pure_foreign "real_cos" : real -> real) (toDouble x))
  fun tan x = fromDouble ((_pure_foreign "real_tan" : real -> real) (toDouble x))
  fun asin x = fromDouble ((_pure_foreign "real_asin" : real -> real) (toDouble x))
  fun acos x = fromDouble ((_pure_foreign "real_acos" : real -> real) (toDouble x))
  fun atan x = fromDouble ((_pure_foreign "real_atan" : real -> real) (toDouble x))
  fun exp x = fromDouble ((_pure_foreign "real_exp" : real -> real) (toDouble x))
  fun ln x = fromDouble ((_pure_foreign "real_ln" : real -> real) (toDouble x))
  fun log10 x = fromDouble ((_pure_foreign "real_log10" : real -> real) (toDouble x))
  fun sinh x = fromDouble ((_pure_foreign "real_sinh" : real -> real) (toDouble x))
  fun cosh x = fromDouble ((_pure_foreign "real_cosh" : real -> real) (toDouble x))
  fun tanh x = fromDouble ((_pure_foreign "real_tanh" : real -> real) (toDouble x))
  fun atan2 (x, y) = fromDouble ((_pure_foreign "real_atan2" : real * real -> real) (toDouble x, toDouble y))
  fun pow (x, y) = fromDouble ((_pure_foreign "real_pow" : real * real -> real) (toDouble x, toDouble y))

  type real = t
end
