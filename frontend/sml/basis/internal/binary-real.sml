(* Reals of either format. Until the operators are defined at the end, they are those of int and real. *)
functor BinaryReal (Format : REAL_FORMAT) : REAL =
struct
  open Format
  structure Math = RealMath (Format)

  datatype float_class = datatype IEEEReal.float_class
  datatype rounding_mode = datatype IEEEReal.rounding_mode

  val radix = 2

  val normalBits = Bits.shiftLeft (1, precision - 1)
  val infinityBits = Prim.subtract (Bits.shiftLeft (1, width - 1), normalBits)

  val negate = _prim "RealUnary(Negate)" : t -> t
  val magnitude = _prim "RealUnary(Abs)" : t -> t
  val copySign = _prim "RealBinary(CopySign)" : t * t -> t
  val less = _prim "CompareReals(Less)" : t * t -> bool
  val == = _prim "CompareReals(Equal)" : t * t -> bool
  val != = _prim "CompareReals(NotEqual)" : t * t -> bool

  val zero = fromBits 0
  val minPos = fromBits 1
  val minNormalPos = fromBits normalBits
  val maxFinite = fromBits (Prim.pred infinityBits)
  val posInf = fromBits infinityBits
  val negInf = negate posInf

  fun isNan x = != (x, x)
  fun isFinite x = less (magnitude x, posInf)
  fun isNormal x = isFinite x andalso not (less (magnitude x, minNormalPos))
  fun unordered (x, y) = isNan x orelse isNan y
  fun ?= (x, y) = not (less (x, y) orelse less (y, x))

  fun class x =
    if isNormal x then NORMAL
    else if == (x, zero) then ZERO
    else if isFinite x then SUBNORMAL
    else if isNan x then NAN
    else INF

  fun checkFloat x = if isFinite x then x else if isNan x then raise Div else raise Overflow

  fun signBit x = Bits.shiftRight (toBits x, width - 1) = 1
  fun sameSign (x, y) = signBit x = signBit y
  fun sign x = if less (x, zero) then ~1 else if less (zero, x) then 1 else if isNan x then raise Domain else 0

  fun min (x, y) = if less (y, x) orelse isNan x then y else x
  fun max (x, y) = if less (x, y) orelse isNan x then y else x

  fun compare (x, y) =
    if less (x, y) then LESS else if less (y, x) then GREATER else if == (x, y) then EQUAL else raise IEEEReal.Unordered

  fun compareReal (x, y) =
    if less (x, y) then IEEEReal.LESS
    else if less (y, x) then IEEEReal.GREATER
    else if == (x, y) then IEEEReal.EQUAL
    else IEEEReal.UNORDERED

  fun nextAfter (x, towards) =
    if isNan towards then towards
    else if == (x, towards) then towards
    else if not (isFinite x) then x
    else if == (x, zero) then copySign (minPos, towards)
    else fromBits (Prim.add (toBits x, if less (x, towards) = less (zero, x) then 1 else ~1))

  val toLarge = toDouble

  fun fromLarge mode x =
    let
      val near = fromDouble x
      val (below, above) =
        if toDouble near < x then (near, if isFinite near then nextAfter (near, posInf) else negate maxFinite)
        else if toDouble near > x then (if isFinite near then nextAfter (near, negInf) else maxFinite, near)
        else (near, near)
    in
      case mode of
        TO_NEGINF => below
      | TO_POSINF => above
      | TO_ZERO => if x < 0.0 then above else below
      | TO_NEAREST => if width = 64 then near else fromDouble ((_pure_foreign "real_nearest_single" : real -> real) x)
    end

  fun rem (x, y) = fromDouble ((_pure_foreign "real_rem" : real * real -> real) (toDouble x, toDouble y))
  val *+ = multiplyAdd
  fun *- (x, y, z) = multiplyAdd (x, y, negate z)

  fun fromManExp {man, exp} = fromDouble ((_pure_foreign "real_scale" : real * int -> real) (toDouble man, exp))

  fun toManExp x =
    let val exp = (_pure_foreign "real_exponent" : real -> int) (toDouble x)
    in {man = fromManExp {man = x, exp = ~exp}, exp = exp} end

  val realFloor = _prim "RealUnary(Floor)" : t -> t
  val realCeil = _prim "RealUnary(Ceiling)" : t -> t
  val realTrunc = _prim "RealUnary(Truncate)" : t -> t
  val realRound = _prim "RealUnary(Nearest)" : t -> t

  fun split x =
    let val frac = if == (magnitude x, posInf) then zero else fromDouble (toDouble x - toDouble (realTrunc x))
    in {whole = realTrunc x, frac = copySign (frac, x)} end

  fun realMod x = #frac (split x)

  fun rounded mode x =
    toDouble (case mode of
                TO_NEAREST => realRound x
              | TO_NEGINF => realFloor x
              | TO_POSINF => realCeil x
              | TO_ZERO => realTrunc x)

  fun toInt mode x = Whole.toInt (rounded mode x)
  fun floor x = Whole.toInt (toDouble (realFloor x))
  fun ceil x = Whole.toInt (toDouble (realCeil x))
  fun round x = Whole.toInt (toDouble (realRound x))
  fun trunc x = Whole.toInt (toDouble x)

  fun toLargeInt mode x =
    if Whole.fitsInt (toDouble x) then Limbs.fromInt (toInt mode x)
    else if isFinite x then Limbs.take ((_foreign "big_from_real" : real -> int) (toDouble x))
    else raise Whole.refusal (toDouble x)

  val fromInt = _prim "ToReal" : int -> t

  fun fromLargeInt n =
    if Limbs.isSmall n then fromInt (Limbs.head n)
    else
      fromDouble ((_foreign "big_to_real" : int * word vector * int -> real)
                    (Limbs.head n, Limbs.limbs n, precision))

  fun digitCount (given, least, default) =
    let val count = getOpt (given, default)
    in if count < least orelse count > Prim.maxLength then raise Size else count end

  fun formatWith (style : real * int -> int, count) x = Runtime.takeText (style (toDouble x, count))

  fun general count = formatWith (_foreign "real_format_general" : real * int -> int, count)
  fun exact x = formatWith (_foreign "real_format_exact" : real * int -> int, precision) x

  fun fmt (StringCvt.SCI given) =
        formatWith (_foreign "real_format_scientific" : real * int -> int, digitCount (given, 0, 6))
    | fmt (StringCvt.FIX given) =
        formatWith (_foreign "real_format_fixed" : real * int -> int, digitCount (given, 0, 6))
    | fmt (StringCvt.GEN given) = general (digitCount (given, 1, 12))
    | fmt StringCvt.EXACT = exact

  fun toString x = general 12 x

  fun toDecimal x =
    let val {digits, exp, ...} = valOf (IEEEReal.fromString (exact x))
    in {class = class x, sign = signBit x, digits = digits, exp = exp} end

  (* In the current rounding mode, or else to nearest. *)
  fun ofDecimal inCurrentMode {class, sign, digits, exp} =
    let fun signed x = if sign then negate x else x
    in
      case class of
        ZERO => signed zero
      | INF => signed posInf
      | NAN => signed (fromBits (Bits.orb (infinityBits, Bits.shiftRight (normalBits, 1))))
      | _ =>
          fromDouble ((_foreign "real_from_decimal" : bool * string * int * int * bool -> real)
                        (sign, implode (map Numeral.digit digits), exp, precision, inCurrentMode))
    end

  fun fromDecimal (decimal : IEEEReal.decimal_approx) =
    if List.all (fn digit => Prim.below (digit, 10)) (#digits decimal) then SOME (ofDecimal false decimal) else NONE

  (* A numeral stays finite whatever its exponent, so that it too is rounded in the current mode. *)
  fun scan getc source =
    let
      val (sign, start) = Scan.sign getc (StringCvt.skipWS getc source)
      val found =
        case DecimalNumeral.scan getc start of
          SOME ({digits, exp, ...}, rest) => SOME ({class = NORMAL, sign = sign, digits = digits, exp = exp}, rest)
        | NONE => IEEEReal.scan getc source
    in
      case found of SOME (decimal, rest) => SOME (ofDecimal true decimal, rest) | NONE => NONE
    end

  fun fromString text = StringCvt.scanString scan text

  val ~ = negate
  val abs = magnitude
  val op + = _prim "RealBinary(Add)" : t * t -> t
  val op - = _prim "RealBinary(Sub)" : t * t -> t
  val op * = _prim "RealBinary(Mul)" : t * t -> t
  val op / = _prim "RealBinary(Div)" : t * t -> t
  val op < = less
  val op <= = _prim "CompareReals(LessOrEqual)" : t * t -> bool
  val op > = _prim "CompareReals(Greater)" : t * t -> bool
  val op >= = _prim "CompareReals(GreaterOrEqual)" : t * t -> bool

  type real = t
end
