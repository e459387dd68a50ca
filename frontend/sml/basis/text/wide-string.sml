structure WideString : STRING =
struct
  type char = widechar
  type string = widechar vector

  open Strings

  val maxSize = Prim.maxLength
  val size = Vector.length
  val sub = Vector.sub
  val concat = Vector.concat
  val implode = Vector.fromList
  val map = Vector.map
  val collate = Vector.collate

  fun substring (text, start, count) = extract (text, start, SOME count)
  fun front ^ back = concat [front, back]
  fun str c = implode [c]
  fun explode text = Vector.foldr op :: [] text

  fun toString text = WideEscape.each WideEscape.toML text
  fun toCString text = WideEscape.each WideEscape.toC text
  val scan = WideUnescape.stringML
  fun fromString text = StringCvt.scanString scan text
  fun fromCString text = StringCvt.scanString WideUnescape.stringC text

  fun compare texts = collate WideChar.compare texts
  fun left < right = compare (left, right) = LESS
  fun left > right = compare (left, right) = GREATER
  fun left <= right = compare (left, right) <> GREATER
  fun left >= right = compare (left, right) <> LESS
end

structure WideSubstring : SUBSTRING =
struct
  type substring = widechar VectorSlice.slice
  type char = widechar
  type string = widechar vector

  open Substrings

  fun compare parts = collate WideChar.compare parts
end
