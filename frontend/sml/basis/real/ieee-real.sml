signature IEEE_REAL =
sig
  exception Unordered
  datatype real_order = LESS | EQUAL | GREATER | UNORDERED
  datatype float_class = NAN | INF | ZERO | NORMAL | SUBNORMAL
  datatype rounding_mode = TO_NEAREST | TO_NEGINF | TO_POSINF | TO_ZERO
  val setRoundingMode : rounding_mode -> unit
  val getRoundingMode : unit -> rounding_mode
  type decimal_approx = {class : float_class, sign : bool, digits : int list, exp : int}
  val toString : decimal_approx -> string
  val scan : (char, 'a) StringCvt.reader -> (decimal_approx, 'a) StringCvt.reader
  val fromString : string -> decimal_approx option
end

structure IEEEReal : IEEE_REAL =
struct
  exception Unordered
  datatype real_order = LESS | EQUAL | GREATER | UNORDERED
  datatype float_class = NAN | INF | ZERO | NORMAL | SUBNORMAL
  datatype rounding_mode = TO_NEAREST | TO_NEGINF | TO_POSINF | TO_ZERO
  type decimal_approx = {class : float_class, sign : bool, digits : int list, exp : int}

  fun setRoundingMode mode =
    (_foreign "set_rounding_mode" : int -> unit)
      (case mode of TO_NEAREST => 0 | TO_NEGINF => 1 | TO_POSINF => 2 | TO_ZERO => 3)

  fun getRoundingMode () =
    case (_foreign "rounding_mode" : unit -> int) () of 0 => TO_NEAREST | 1 => TO_NEGINF | 2 => TO_POSINF | _ => TO_ZERO

  fun toString {class, sign, digits, exp} =
    (if sign then "~" else "")
    ^ (case (class, digits) of
         (NAN, _) => "nan"
       | (INF, _) => "inf"
       | (ZERO, _) => "0.0"
       | (_, []) => "0.0"
       | _ =>
           concat ["0.", implode (map (fn d => chr (ord #"0" + d)) digits),
                   if exp = 0 then "" else "E" ^ Numeral.signed (10, exp)])

  (* An exponent stops growing here, where it makes any numeral infinite or zero. *)
  val hugeExponent = 100000000000000000

  fun scanExponent getc source =
    case Scan.anyCase "e" getc source of
      NONE => (0, source)
    | SOME afterLetter =>
        let
          val (negative, start) = Scan.sign getc afterLetter
          fun step (digit, n) = let val n = 10 * n + digit in if n < hugeExponent then n else hugeExponent end
        in
          case Scan.digits 10 step 0 getc start of
            SOME (n, rest) => (if negative then ~n else n, rest)
          | NONE => (0, source)
        end

  fun special (class, sign) = {class = class, sign = sign, digits = [], exp = 0}

  fun withoutZeros (0 :: digits) = withoutZeros digits
    | withoutZeros digits = digits

  fun finite (sign, (whole, fraction), exponent) =
    case withoutZeros (rev (fraction @ whole)) of
      [] => special (ZERO, sign)
    | significant =>
        if abs exponent = hugeExponent then special (if exponent > 0 then INF else ZERO, sign)
        else
          {class = NORMAL, sign = sign, digits = rev (withoutZeros (rev significant)),
           exp = exponent + length significant - length fraction}

  fun scan getc source =
    let
      val (sign, start) = Scan.sign getc (StringCvt.skipWS getc source)
      fun named [] = NONE
        | named ((name, class) :: others) =
            case Scan.anyCase name getc start of SOME rest => SOME (special (class, sign), rest) | NONE => named others
    in
      case Scan.decimal getc start of
        SOME (digits, rest) =>
          let val (exponent, rest) = scanExponent getc rest in SOME (finite (sign, digits, exponent), rest) end
      | NONE => named [("infinity", INF), ("inf", INF), ("nan", NAN)]
    end

  fun fromString text = StringCvt.scanString scan text
end
