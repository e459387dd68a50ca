signature UTF8 =
sig
  type wchar = word
  val maxCodePoint : wchar
  val replacementCodePoint : wchar
  exception Incomplete
  exception Invalid
  datatype decode_strategy = STRICT | REPLACE
  val getWC : decode_strategy -> (char, 's) StringCvt.reader -> (wchar, 's) StringCvt.reader
  val getWCStrict : (char, 's) StringCvt.reader -> (wchar, 's) StringCvt.reader
  val getu : (char, 's) StringCvt.reader -> (wchar, 's) StringCvt.reader
  val encode : wchar -> string
  val isAscii : wchar -> bool
  val toAscii : wchar -> char
  val fromAscii : char -> wchar
  val toString : wchar -> string
  val size : string -> int
  val size' : substring -> int
  val explode : string -> wchar list
  val implode : wchar list -> string
  val map : (wchar -> wchar) -> string -> string
  val app : (wchar -> unit) -> string -> unit
  val fold : (wchar * 'a -> 'a) -> 'a -> string -> 'a
  val all : (wchar -> bool) -> string -> bool
  val exists : (wchar -> bool) -> string -> bool
end

structure UTF8 :> UTF8 =
struct
  type wchar = word
  val maxCodePoint = 0wx10FFFF
  val replacementCodePoint = 0wxFFFD
  exception Incomplete
  exception Invalid
  datatype decode_strategy = STRICT | REPLACE

  fun code c = Word.fromInt (ord c)
  fun byte bits = chr (Word.toInt bits)
  fun isAscii wide = wide < 0wx80
  fun toAscii wide = byte (Word.andb (wide, 0wx7F))
  fun fromAscii c = Word.andb (code c, 0wx7F)

  (* The ranges of second bytes are those of table 3-7 in the Unicode Standard. *)
  fun getWC strategy getc stream =
    let
      fun malformed (error, rest) = if strategy = STRICT then raise error else SOME (replacementCodePoint, rest)
      fun continue (0, wide, _, stream) = SOME (wide, stream)
        | continue (count, wide, (low, high), stream) =
            case getc stream of
              NONE => malformed (Incomplete, stream)
            | SOME (c, rest) =>
                if code c < low orelse code c > high then malformed (Invalid, stream)
                else continue (count - 1, wide * 0w64 + (code c - 0wx80), (0wx80, 0wxBF), rest)
      fun second 0wxE0 = (0wxA0, 0wxBF)
        | second 0wxED = (0wx80, 0wx9F)
        | second 0wxF0 = (0wx90, 0wxBF)
        | second 0wxF4 = (0wx80, 0wx8F)
        | second _ = (0wx80, 0wxBF)
      fun begin (first, rest) =
        if isAscii first then SOME (first, rest)
        else if first < 0wxC2 orelse first > 0wxF4 then malformed (Invalid, rest)
        else if first < 0wxE0 then continue (1, first - 0wxC0, second first, rest)
        else if first < 0wxF0 then continue (2, first - 0wxE0, second first, rest)
        else continue (3, first - 0wxF0, second first, rest)
    in
      Option.mapPartial (fn (c, rest) => begin (code c, rest)) (getc stream)
    end

  fun getWCStrict getc = getWC STRICT getc
  val getu = getWCStrict

  fun encode wide =
    let
      fun bytes (0, lead, bits, later) = String.implode (byte (lead + bits) :: later)
        | bytes (count, lead, bits, later) =
            bytes (count - 1, lead, bits div 0w64, byte (0wx80 + bits mod 0w64) :: later)
    in
      if isAscii wide then str (byte wide)
      else if wide < 0wx800 then bytes (1, 0wxC0, wide, [])
      else if wide < 0wx10000 then bytes (2, 0wxE0, wide, [])
      else if wide <= maxCodePoint then bytes (3, 0wxF0, wide, [])
      else raise Invalid
    end

  fun toString wide =
    if isAscii wide then Char.toCString (byte wide)
    else if wide < 0wx10000 then "\\u" ^ StringCvt.padLeft #"0" 4 (Word.toString wide)
    else "\\U" ^ StringCvt.padLeft #"0" 8 (Word.toString wide)

  fun next text = getu Substring.getc text

  fun foldSubstring f result text =
    case next text of
      SOME (wide, rest) => foldSubstring f (f (wide, result)) rest
    | NONE => result

  fun fold f start text = foldSubstring f start (Substring.full text)
  fun size' text = foldSubstring (fn (_, count) => count + 1) 0 text
  fun size text = size' (Substring.full text)
  fun explode text = rev (fold op:: [] text)
  fun implode wides = concat (List.map encode wides)
  fun map f text = implode (List.map f (explode text))
  fun app f = fold (fn (wide, ()) => f wide) ()

  fun exists wanted text =
    let fun from text = case next text of SOME (wide, rest) => wanted wide orelse from rest | NONE => false
    in from (Substring.full text) end

  fun all wanted text = not (exists (not o wanted) text)
end
