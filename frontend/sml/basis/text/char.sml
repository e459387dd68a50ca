signature CHAR =
sig
  eqtype char
  eqtype string
  val minChar : char
  val maxChar : char
  val maxOrd : int
  val ord : char -> int
  val chr : int -> char
  val succ : char -> char
  val pred : char -> char
  val compare : char * char -> order
  val < : char * char -> bool
  val <= : char * char -> bool
  val > : char * char -> bool
  val >= : char * char -> bool
  val contains : string -> char -> bool
  val notContains : string -> char -> bool
  val isAscii : char -> bool
  val toLower : char -> char
  val toUpper : char -> char
  val isAlpha : char -> bool
  val isAlphaNum : char -> bool
  val isCntrl : char -> bool
  val isDigit : char -> bool
  val isGraph : char -> bool
  val isHexDigit : char -> bool
  val isLower : char -> bool
  val isPrint : char -> bool
  val isSpace : char -> bool
  val isPunct : char -> bool
  val isUpper : char -> bool
  val toString : char -> Prim.string
  val scan : (Prim.char, 'a) StringCvt.reader -> (char, 'a) StringCvt.reader
  val fromString : Prim.string -> char option
  val toCString : char -> Prim.string
  val fromCString : Prim.string -> char option
end

structure Char : CHAR =
struct
  type char = char
  type string = string

  open Ascii

  val minChar = #"\000"
  val maxChar = #"\255"
  val maxOrd = 255
  val ord = ord
  val chr = chr

  fun succ c = chr (ord c + 1)
  fun pred c = chr (ord c - 1)

  fun contains text c =
    let fun loop i = i < size text andalso (Prim.vectorAt (text, i) = c orelse loop (Prim.succ i))
    in loop 0 end

  fun notContains text c = not (contains text c)

  fun isAscii c = c < #"\128"
  fun toUpper c = if isLower c then Prim.toChar (ord c - 32) else c
  fun isAlpha c = isLower c orelse isUpper c
  fun isAlphaNum c = isAlpha c orelse isDigit c
  fun isCntrl c = c < #" " orelse c = #"\127"
  fun isGraph c = within (#"!", #"~") c
  fun isHexDigit c = digitValue c < 16
  fun isPunct c = isGraph c andalso not (isAlphaNum c)

  val toString = Escape.toML
  val scan = Unescape.charML
  fun fromString text = StringCvt.scanString scan text
  val toCString = Escape.toC
  fun fromCString text = StringCvt.scanString Unescape.charC text

  structure Order = SignedOrder (type t = char)
  open Order
end
