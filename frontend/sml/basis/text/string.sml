signature STRING =
sig
  eqtype string
  eqtype char
  val maxSize : int
  val size : string -> int
  val sub : string * int -> char
  val extract : string * int * int option -> string
  val substring : string * int * int -> string
  val ^ : string * string -> string
  val concat : string list -> string
  val concatWith : string -> string list -> string
  val str : char -> string
  val implode : char list -> string
  val explode : string -> char list
  val map : (char -> char) -> string -> string
  val translate : (char -> string) -> string -> string
  val tokens : (char -> bool) -> string -> string list
  val fields : (char -> bool) -> string -> string list
  val isPrefix : string -> string -> bool
  val isSubstring : string -> string -> bool
  val isSuffix : string -> string -> bool
  val compare : string * string -> order
  val collate : (char * char -> order) -> string * string -> order
  val < : string * string -> bool
  val <= : string * string -> bool
  val > : string * string -> bool
  val >= : string * string -> bool
  val toString : string -> Prim.string
  val scan : (Prim.char, 'a) StringCvt.reader -> (string, 'a) StringCvt.reader
  val fromString : Prim.string -> string option
  val toCString : string -> Prim.string
  val fromCString : Prim.string -> string option
end

structure String : STRING =
struct
  type string = string
  type char = char

  val maxSize = Prim.maxLength
  val size = size
  val sub = Vector.sub
  val substring = substring
  val op ^ = op ^
  val concat = concat
  val str = str
  val implode = implode
  val explode = explode
  val map = Vector.map
  val collate = Vector.collate

  open Strings

  fun toString text = translate Escape.toML text
  fun toCString text = translate Escape.toC text
  val scan = Unescape.stringML
  fun fromString text = StringCvt.scanString scan text
  fun fromCString text = StringCvt.scanString Unescape.stringC text

  fun compare (left, right) = Characters.compare (full left, full right)
  fun precedes (left, right) = Characters.difference (full left, full right) < 0

  val op < = precedes
  fun left > right = precedes (right, left)
  fun left <= right = not (precedes (right, left))
  fun left >= right = not (precedes (left, right))
end
