(* Integers of up to 64 bits. Each operation is done in 64 bits, and `fromInt` checks that its result fits. *)
functor FixedInteger (eqtype t
                      val bits : int
                      val toInt : t -> int
                      val fromInt : int -> t) : INTEGER =
struct
  val toInt = toInt
  val fromInt = fromInt

  fun toLarge n = Limbs.fromInt (toInt n)
  fun fromLarge n = fromInt (Limbs.toInt n)

  val precision = SOME bits
  val minInt = SOME (fromInt (Bits.shiftLeft (~1, bits - 1)))
  val maxInt = SOME (fromInt (Prim.pred (Bits.shiftLeft (1, bits - 1))))

  fun sign n = if toInt n < 0 then ~1 else if toInt n > 0 then 1 else 0
  fun sameSign (a, b) = sign a = sign b

  fun fmt radix n = Numeral.signed (Numeral.base radix, toInt n)
  fun toString n = Numeral.signed (10, toInt n)

  fun scan radix getc source =
    let
      val radix = Numeral.base radix
      val (negative, start) = Scan.integerStart radix getc source
      fun step (digit, n) = if negative then n * radix - digit else n * radix + digit
    in
      case Scan.digits radix step 0 getc start of SOME (n, rest) => SOME (fromInt n, rest) | NONE => NONE
    end

  fun fromString text = StringCvt.scanString (scan StringCvt.DEC) text

  fun quot (a, b) = fromInt ((_prim "Divide(Quot)" : int * int -> int) (toInt a, toInt b))
  fun rem (a, b) = fromInt ((_prim "Divide(Rem)" : int * int -> int) (toInt a, toInt b))

  val op + = fn (a, b) => fromInt (toInt a + toInt b)
  val op - = fn (a, b) => fromInt (toInt a - toInt b)
  val op * = fn (a, b) => fromInt (toInt a * toInt b)
  val op div = fn (a, b) => fromInt (toInt a div toInt b)
  val op mod = fn (a, b) => fromInt (toInt a mod toInt b)
  val ~ = fn n => fromInt (~ (toInt n))
  val abs = fn n => fromInt (abs (toInt n))

  structure Order = SignedOrder (type t = t)
  open Order

  type int = t
end
