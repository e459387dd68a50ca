(* The codes are Unicode's, but only ASCII has classes and cases, so that nothing depends on a locale. *)
structure WideChar : CHAR =
struct
  type char = widechar
  type string = widechar vector

  val maxOrd = WideEscape.maxOrd
  val ord = WideEscape.ord
  fun chr code = if Prim.atMost (code, maxOrd) then WideUnescape.ofCode code else raise Chr

  val minChar = chr 0
  val maxChar = chr maxOrd
  fun succ c = chr (ord c + 1)
  fun pred c = chr (ord c - 1)

  fun contains (text : string) c = Vector.exists (fn other => other = c) text
  fun notContains text c = not (contains text c)

  fun isNarrowAnd holds c = ord c < 256 andalso holds (Prim.toChar (ord c))

  fun isAscii c = isNarrowAnd Char.isAscii c
  fun isAlpha c = isNarrowAnd Char.isAlpha c
  fun isAlphaNum c = isNarrowAnd Char.isAlphaNum c
  fun isCntrl c = isNarrowAnd Char.isCntrl c
  fun isDigit c = isNarrowAnd Char.isDigit c
  fun isGraph c = isNarrowAnd Char.isGraph c
  fun isHexDigit c = isNarrowAnd Char.isHexDigit c
  fun isLower c = isNarrowAnd Char.isLower c
  fun isPrint c = isNarrowAnd Char.isPrint c
  fun isSpace c = isNarrowAnd Char.isSpace c
  fun isPunct c = isNarrowAnd Char.isPunct c
  fun isUpper c = isNarrowAnd Char.isUpper c

  fun toLower c = if isUpper c then chr (ord c + 32) else c
  fun toUpper c = if isLower c then chr (ord c - 32) else c

  val toString = WideEscape.toML
  val scan = WideUnescape.charML
  fun fromString text = StringCvt.scanString scan text
  val toCString = WideEscape.toC
  fun fromCString text = StringCvt.scanString WideUnescape.charC text

  structure Order = SignedOrder (type t = char)
  open Order
end
