(* The pieces from which the `scan` functions are made. *)
structure Scan =
struct
  fun matching fold expected getc source =
    let
      fun loop (i, source) =
        if i = size expected then SOME source
        else
          case getc source of
            SOME (c, rest) => if fold c = Prim.vectorAt (expected, i) then loop (Prim.succ i, rest) else NONE
          | NONE => NONE
    in
      loop (0, source)
    end

  (* What follows the expected text, which for `anyCase` is in lower case. *)
  fun exactly expected getc source = matching (fn c => c) expected getc source
  fun anyCase expected getc source = matching Ascii.toLower expected getc source

  (* An optional sign, and whether it is a minus. *)
  fun sign getc source =
    case getc source of
      SOME (#"~", rest) => (true, rest)
    | SOME (#"-", rest) => (true, rest)
    | SOME (#"+", rest) => (false, rest)
    | _ => (false, source)

  fun digit radix getc source =
    case getc source of
      SOME (c, rest) => let val value = Ascii.digitValue c in if value < radix then SOME (value, rest) else NONE end
    | NONE => NONE

  (* Folds over one digit or more. *)
  fun digits radix step initial getc source =
    let
      fun loop (seen, result, source) =
        case digit radix getc source of
          SOME (value, rest) => loop (true, step (value, result), rest)
        | NONE => if seen then SOME (result, source) else NONE
    in
      loop (false, initial, source)
    end

  (* Skips one of the prefixes, if a digit follows it. *)
  fun prefix [] _ _ source = source
    | prefix (first :: others) radix getc source =
        case exactly first getc source of
          SOME rest => if isSome (digit radix getc rest) then rest else prefix others radix getc source
        | NONE => prefix others radix getc source

  (* What stands before the digits of an integer, and whether it makes the integer negative. *)
  fun integerStart radix getc source =
    let val (negative, rest) = sign getc (StringCvt.skipWS getc source)
    in (negative, if radix = 16 then prefix ["0x", "0X"] radix getc rest else rest) end

  (* A decimal numeral with an optional point, as the digits before and after the point, last first. *)
  fun decimal getc source =
    let
      fun run source = digits 10 op :: [] getc source
      fun fraction source = case getc source of SOME (#".", rest) => run rest | _ => NONE
      val (whole, afterWhole) = getOpt (run source, ([], source))
    in
      case fraction afterWhole of
        SOME (part, rest) => SOME ((whole, part), rest)
      | NONE => if null whole then NONE else SOME ((whole, []), afterWhole)
    end
end
