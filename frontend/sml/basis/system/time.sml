signature TIME =
sig
  eqtype time
  exception Time
  val zeroTime : time
  val fromReal : real -> time
  val toReal : time -> real
  val toSeconds : time -> intinf
  val toMilliseconds : time -> intinf
  val toMicroseconds : time -> intinf
  val toNanoseconds : time -> intinf
  val fromSeconds : intinf -> time
  val fromMilliseconds : intinf -> time
  val fromMicroseconds : intinf -> time
  val fromNanoseconds : intinf -> time
  val + : time * time -> time
  val - : time * time -> time
  val compare : time * time -> order
  val < : time * time -> bool
  val <= : time * time -> bool
  val > : time * time -> bool
  val >= : time * time -> bool
  val now : unit -> time
  val fmt : int -> time -> string
  val toString : time -> string
  val scan : (char, 'a) StringCvt.reader -> (time, 'a) StringCvt.reader
  val fromString : string -> time option
end

structure Time :> TIME =
struct
  (* Nanoseconds. *)
  type time = intinf
  exception Time

  val zeroTime : time = 0

  fun toSeconds t = IntInf.quot (t, 1000000000)
  fun toMilliseconds t = IntInf.quot (t, 1000000)
  fun toMicroseconds t = IntInf.quot (t, 1000)
  fun toNanoseconds (t : time) = t
  fun fromSeconds n : time = n * 1000000000
  fun fromMilliseconds n : time = n * 1000000
  fun fromMicroseconds n : time = n * 1000
  fun fromNanoseconds (n : intinf) = n

  fun toReal t = Real.fromLargeInt t / 1E9

  fun fromReal seconds =
    if Real.isFinite seconds then
      let val {whole, frac} = Real.split seconds
      in fromSeconds (Real.toLargeInt IEEEReal.TO_ZERO whole) + IntInf.fromInt (round (frac * 1E9)) end
    else raise Time

  fun now () = IntInf.fromInt ((_foreign "time_now" : unit -> int) ())

  (* A count of units of 10^~from as one of units of 10^~to, to the nearest, and on a tie to the even. *)
  fun rescale (count : intinf, from, to) =
    if to >= from then count * IntInf.pow (10, to - from)
    else
      let
        val divisor = IntInf.pow (10, from - to)
        val (quotient, remainder) = IntInf.divMod (count, divisor)
      in
        if 2 * remainder + quotient mod 2 > divisor then quotient + 1 else quotient
      end

  fun fmt places t =
    if places < 0 then raise Size
    else
      let
        val digits = StringCvt.padLeft #"0" (places + 1) (IntInf.toString (rescale (abs t, 9, places)))
        val point = size digits - places
      in
        concat [if t < zeroTime then "~" else "", substring (digits, 0, point), if places > 0 then "." else "",
                substring (digits, point, places)]
      end

  fun toString t = fmt 3 t

  fun scan getc source =
    let
      val (negative, start) = Scan.sign getc (StringCvt.skipWS getc source)
      fun value (whole, fraction) =
        rescale (foldr (fn (digit, n) => 10 * n + IntInf.fromInt digit) 0 (fraction @ whole), length fraction, 9)
    in
      case Scan.decimal getc start of
        SOME (digits, rest) => SOME (if negative then ~ (value digits) else value digits, rest)
      | NONE => NONE
    end

  fun fromString text = StringCvt.scanString scan text

  val compare = IntInf.compare
  val op + = IntInf.+
  val op - = IntInf.-
  val op < = IntInf.<
  val op <= = IntInf.<=
  val op > = IntInf.>
  val op >= = IntInf.>=
end
