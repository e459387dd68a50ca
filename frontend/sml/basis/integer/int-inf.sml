signature INT_INF =
sig
  include INTEGER
  val divMod : int * int -> int * int
  val quotRem : int * int -> int * int
  val pow : int * Prim.int -> int
  val log2 : int -> Prim.int
  val orb : int * int -> int
  val xorb : int * int -> int
  val andb : int * int -> int
  val notb : int -> int
  val << : int * word -> int
  val ~>> : int * word -> int
end

(* Each operation does the case of small operands and a small result in line, and leaves the rest to the runtime. *)
structure IntInf : INT_INF =
struct
  open Limbs

  type foreign = int * word vector * int * word vector -> int

  fun call (operation : foreign) (a, b) = operation (head a, limbs a, head b, limbs b)

  fun bigAdd operands = take (call (_foreign "big_add" : foreign) operands)
  fun bigSubtract operands = take (call (_foreign "big_subtract" : foreign) operands)
  fun bigMultiply operands = take (call (_foreign "big_multiply" : foreign) operands)

  fun bothSmall (a, b) = Bits.orb (count a, count b) = 0
  fun isZero n = head n = 0

  fun add (a, b) =
    let
      val sum = Prim.add (head a, head b)
      val fits = Bits.andb (Bits.xorb (head a, sum), Bits.xorb (head b, sum)) >= 0
    in
      if bothSmall (a, b) andalso fits then join (sum, limbs a) else bigAdd (a, b)
    end

  fun subtract (a, b) =
    let
      val difference = Prim.subtract (head a, head b)
      val fits = Bits.andb (Bits.xorb (head a, head b), Bits.xorb (head a, difference)) >= 0
    in
      if bothSmall (a, b) andalso fits then join (difference, limbs a) else bigSubtract (a, b)
    end

  fun signBits n = Bits.shiftRightSigned (n, 63)

  fun signedHighProduct (x, y) =
    Prim.subtract ((_prim "Int(MulHigh)" : int * int -> int) (x, y),
                   Prim.add (Bits.andb (signBits x, y), Bits.andb (signBits y, x)))

  fun multiply (a, b) =
    let val low = (_prim "Int(Mul)" : int * int -> int) (head a, head b)
    in
      if bothSmall (a, b) andalso signedHighProduct (head a, head b) = signBits low then join (low, limbs a)
      else bigMultiply (a, b)
    end

  fun negate n = subtract (fromInt 0, n)
  fun magnitude n = if head n < 0 then negate n else n

  (* A divisor of ~1 goes the long way, since it can overflow. *)
  fun dividesSmall (a, b) = bothSmall (a, b) andalso head b <> ~1

  fun division (small, big) (a, b) =
    if dividesSmall (a, b) then join (small (head a, head b), limbs a)
    else if isZero b then raise Div
    else take (call big (a, b))

  fun quot operands = division (_prim "Divide(Quot)" : int * int -> int, _foreign "big_quot" : foreign) operands
  fun rem operands = division (_prim "Divide(Rem)" : int * int -> int, _foreign "big_rem" : foreign) operands
  fun floorDivide operands = division (op div, _foreign "big_div" : foreign) operands
  fun modulo operands = division (op mod, _foreign "big_mod" : foreign) operands

  fun withRemainder (a, b) quotient = (quotient, subtract (a, multiply (quotient, b)))
  fun divMod operands = withRemainder operands (floorDivide operands)
  fun quotRem operands = withRemainder operands (quot operands)

  fun bigOrder operands = call (_pure_foreign "big_compare" : foreign) operands
  fun precedes (a, b) = if bothSmall (a, b) then head a < head b else bigOrder (a, b) < 0
  fun compare (a, b) = if precedes (a, b) then LESS else if a = b then EQUAL else GREATER
  fun min (a, b) = if precedes (a, b) then a else b
  fun max (a, b) = if precedes (a, b) then b else a
  fun sign n = if head n < 0 then ~1 else if head n > 0 then 1 else 0
  fun sameSign (a, b) = sign a = sign b

  fun bitwise (small, big) (a, b) =
    if bothSmall (a, b) then join (small (head a, head b), limbs a) else take (call big (a, b))

  fun andb operands = bitwise (Bits.andb, _foreign "big_and" : foreign) operands
  fun orb operands = bitwise (Bits.orb, _foreign "big_or" : foreign) operands
  fun xorb operands = bitwise (Bits.xorb, _foreign "big_xor" : foreign) operands
  fun notb n = subtract (fromInt ~1, n)

  fun << (n, by) =
    let val shifted = Bits.shiftLeft (head n, Prim.toInt by)
    in
      if isSmall n andalso by < 0w64 andalso Bits.shiftRightSigned (shifted, Prim.toInt by) = head n then
        join (shifted, limbs n)
      else if isZero n then n
      else take ((_foreign "big_shift_left" : int * word vector * word -> int) (head n, limbs n, by))
    end

  fun ~>> (n, by) =
    if isSmall n then join (Bits.shiftRightSigned (head n, if by < 0w64 then Prim.toInt by else 63), limbs n)
    else take ((_foreign "big_shift_right" : int * word vector * word -> int) (head n, limbs n, by))

  fun log2 n =
    if head n <= 0 then raise Domain
    else if isSmall n then 63 - Bits.leadingZeros (head n)
    else 64 * count n - 1 - Bits.leadingZeros (Prim.toInt (Prim.vectorAt (limbs n, count n - 1)))

  fun pow (n, exponent) =
    let
      fun power 0 = fromInt 1
        | power e =
            let
              val root = power (Bits.shiftRight (e, 1))
              val square = multiply (root, root)
            in
              if Bits.andb (e, 1) = 1 then multiply (square, n) else square
            end
    in
      if exponent >= 0 then power exponent
      else if isZero n then raise Div
      else if magnitude n = fromInt 1 then power (Bits.andb (exponent, 1))
      else fromInt 0
    end

  fun fmt radix n =
    Runtime.takeText ((_foreign "big_format" : int * word vector * int -> int) (head n, limbs n, Numeral.base radix))

  fun toString n = fmt StringCvt.DEC n

  fun scan radix getc source =
    let
      val radix = Numeral.base radix
      val (negative, start) = Scan.integerStart radix getc source
      fun value digits =
        take ((_foreign "big_parse" : bool * string * int -> int) (negative, implode (rev digits), radix))
    in
      case Scan.digits radix (fn (digit, digits) => Numeral.digit digit :: digits) [] getc start of
        SOME (digits, rest) => SOME (value digits, rest)
      | NONE => NONE
    end

  fun fromString text = StringCvt.scanString (scan StringCvt.DEC) text

  val precision = NONE
  val minInt = NONE
  val maxInt = NONE
  fun toLarge (n : intinf) = n
  val fromLarge = toLarge

  val op + = add
  val op - = subtract
  val op * = multiply
  val op div = floorDivide
  val op mod = modulo
  val ~ = negate
  val abs = magnitude
  val op < = precedes
  fun a > b = precedes (b, a)
  fun a <= b = not (precedes (b, a))
  fun a >= b = not (precedes (a, b))

  type int = intinf
end

structure LargeInt : INTEGER = IntInf
