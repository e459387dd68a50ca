(* Words of up to 64 bits, held in a built-in type that is at least as wide. *)
functor FixedWord (eqtype t
                   val bits : int) : WORD =
struct
  val wordSize = bits

  val unsigned = _prim "Wrap" : t -> int
  fun mask () = Bits.shiftRight (~1, 64 - bits)

  fun fromInt n = (_prim "Wrap" : int -> t) (Bits.andb (n, mask ()))
  fun toIntX w = Bits.signExtend (unsigned w, bits)
  fun toInt w = if bits = 64 andalso unsigned w < 0 then raise Overflow else unsigned w

  fun toLarge w = Prim.toWord (unsigned w)
  fun toLargeX w = Prim.toWord (toIntX w)
  fun fromLarge w = fromInt (Prim.toInt w)
  val toLargeWord = toLarge
  val toLargeWordX = toLargeX
  val fromLargeWord = fromLarge

  fun toLargeInt w = Limbs.fromWord (toLarge w)
  fun toLargeIntX w = Limbs.fromInt (toIntX w)
  fun fromLargeInt n = fromInt (Limbs.lowBits n)

  val andb = _prim "Int(And)" : t * t -> t
  val orb = _prim "Int(Or)" : t * t -> t
  val xorb = _prim "Int(Xor)" : t * t -> t
  fun notb w = fromInt (Bits.xorb (unsigned w, ~1))

  fun << (w, by) = fromInt (if by < 0w64 then Bits.shiftLeft (unsigned w, Prim.toInt by) else 0)
  fun >> (w, by) = fromInt (if by < 0w64 then Bits.shiftRight (unsigned w, Prim.toInt by) else 0)
  fun ~>> (w, by) = fromInt (Bits.shiftRightSigned (toIntX w, if by < 0w64 then Prim.toInt by else 63))

  fun fmt radix w = Numeral.format (Numeral.base radix, false, toLarge w)
  fun toString w = fmt StringCvt.HEX w

  fun scan radix getc source =
    let
      val radix = Numeral.base radix
      val prefixes = if radix = 16 then ["0wx", "0wX", "0x", "0X"] else ["0w"]
      val (scale, most) = (Prim.toWord radix, Prim.toWord (mask ()))
      fun step (digit, w) =
        let val digit = Prim.toWord digit
        in if digit > most orelse w > (most - digit) div scale then raise Overflow else w * scale + digit end
    in
      case Scan.digits radix step 0w0 getc (Scan.prefix prefixes radix getc (StringCvt.skipWS getc source)) of
        SOME (w, rest) => SOME (fromLarge w, rest)
      | NONE => NONE
    end

  fun fromString text = StringCvt.scanString (scan StringCvt.HEX) text

  val ~ = fn w => fromLarge (0w0 - toLarge w)
  val op + = fn (a, b) => fromLarge (toLarge a + toLarge b)
  val op - = fn (a, b) => fromLarge (toLarge a - toLarge b)
  val op * = fn (a, b) => fromLarge (toLarge a * toLarge b)
  val op div = fn (a, b) => fromLarge (toLarge a div toLarge b)
  val op mod = fn (a, b) => fromLarge (toLarge a mod toLarge b)

  val op < = _prim "CompareUnsigned(Less)" : t * t -> bool
  val op <= = _prim "CompareUnsigned(LessOrEqual)" : t * t -> bool
  val op > = _prim "CompareUnsigned(Greater)" : t * t -> bool
  val op >= = _prim "CompareUnsigned(GreaterOrEqual)" : t * t -> bool

  fun compare (a, b) = if a < b then LESS else if a > b then GREATER else EQUAL
  fun min (a, b) = if a < b then a else b
  fun max (a, b) = if a < b then b else a

  type word = t
end
