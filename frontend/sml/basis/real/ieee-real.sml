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

  fun special (class, sign) = {class = class, sign = sign, digits = [], exp = 0}

  fun finite (sign, {digits, exp, fits}) =
    if null digits then special (ZERO, sign)
    else if fits then {class = NORMAL, sign = sign, digits = digits, exp = exp}
    else special (if exp > 0 then INF else ZERO, sign)

  fun scan getc source =
    let
      val (sign, start) = Scan.sign getc (StringCvt.skipWS getc source)
      fun named [] = NONE
        | named ((name, class) :: others) =
            case Scan.anyCase name getc start of SOME rest => SOME (special (class, sign), rest) | NONE => named others
    in
      case DecimalNumeral.scan getc start of
        SOME (numeral, rest) => SOME (finite (sign, numeral), rest)
      | NONE => named [("infinity", INF), ("inf", INF), ("nan", NAN)]
    end

  fun fromString text = StringCvt.scanString scan text
end
