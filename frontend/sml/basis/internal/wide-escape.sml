(* The escape sequences of wide characters, which go beyond those of bytes by \u and \U. *)
structure WideEscape =
struct
  val maxOrd = 0x10FFFF
  val ord = _prim "Wrap" : widechar -> int

  fun universal code =
    if code <= 0xFFFF then "\\u" ^ Numeral.padded (16, 4, code) else "\\U" ^ Numeral.padded (16, 8, code)

  fun toML c =
    if ord c < 256 then Escape.toML (chr (ord c))
    else if ord c < 1000 then "\\" ^ Numeral.padded (10, 3, ord c)
    else universal (ord c)

  fun toC c = if ord c < 256 then Escape.toC (chr (ord c)) else universal (ord c)

  fun each escape text = concat (map escape (Vector.foldr op :: [] text))
end

structure WideUnescape = Unescaping (type t = widechar val maxOrd = WideEscape.maxOrd)

(* For the value printers that the compiler generates. *)
structure WideShow =
struct
  fun char c = "#\"" ^ WideEscape.toML c ^ "\""
  fun string text = "\"" ^ WideEscape.each WideEscape.toML text ^ "\""
end
