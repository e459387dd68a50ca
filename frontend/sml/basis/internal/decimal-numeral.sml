(* Reads an unsigned real numeral as 0.digits times ten to the exp. The digits have no zero at either end. *)
structure DecimalNumeral :
sig
  (* An exponent that no int holds is given as the nearest that one does, and `fits` is false. *)
  val scan : (char, 'a) StringCvt.reader -> ({digits : int list, exp : int, fits : bool}, 'a) StringCvt.reader
end =
struct
  (* The sign and the magnitude. That stops growing where no count of digits can bring it back into range. *)
  fun exponent getc source =
    let
      val absent = ((false, 0w0), source)
      val most = 0wxF000000000000000
      fun step (digit, n) = if n < most div 0w10 then 0w10 * n + Prim.toWord digit else most
    in
      case Scan.anyCase "e" getc source of
        NONE => absent
      | SOME afterLetter =>
          let val (negative, start) = Scan.sign getc afterLetter
          in case Scan.digits 10 step 0w0 getc start of SOME (n, rest) => ((negative, n), rest) | NONE => absent end
    end

  fun shifted ((negative, magnitude), places) =
    let
      val limit = if negative then ~0x8000000000000000 else 0x7FFFFFFFFFFFFFFF
      val room = if negative then Prim.subtract (places, limit) else Prim.subtract (limit, places)
    in
      if magnitude > Prim.toWord room then (limit, false)
      else ((if negative then Prim.subtract else Prim.add) (places, Prim.toInt magnitude), true)
    end

  fun withoutZeros (0 :: digits) = withoutZeros digits
    | withoutZeros digits = digits

  fun value ((whole, fraction), exponent) =
    case withoutZeros (rev (fraction @ whole)) of
      [] => {digits = [], exp = 0, fits = true}
    | significant =>
        let val (exp, fits) = shifted (exponent, length significant - length fraction)
        in {digits = rev (withoutZeros (rev significant)), exp = exp, fits = fits} end

  fun scan getc source =
    case Scan.decimal getc source of
      SOME (digits, rest) => let val (power, rest) = exponent getc rest in SOME (value (digits, power), rest) end
    | NONE => NONE
end
