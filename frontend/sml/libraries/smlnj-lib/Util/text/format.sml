structure FormatItem =
struct
  datatype fmt_item =
    ATOM of Atom.atom
  | LINT of LargeInt.int
  | INT of int
  | LWORD of LargeWord.word
  | WORD of word
  | WORD8 of Word8.word
  | BOOL of bool
  | CHR of char
  | STR of string
  | REAL of real
  | LREAL of LargeReal.real
  (* The item at the left, or at the right, of a field of that width. *)
  | LEFT of int * fmt_item
  | RIGHT of int * fmt_item

  exception BadFormat
end

(* The format strings that Format and Scan share. *)
structure Directives =
struct
  type field = {flags : string, width : int option, precision : int option, conversion : char}
  datatype directive = Text of string | Field of field

  fun has (field : field) flag = Char.contains (#flags field) flag

  fun number text =
    let val (digits, rest) = Substring.splitl Char.isDigit text
    in (Int.fromString (Substring.string digits) handle Overflow => raise FormatItem.BadFormat, rest) end

  fun field text =
    let
      val (flags, text) = Substring.splitl (Char.contains " +~0-#") text
      val (width, text) = number text
      val (precision, text) =
        case Substring.getc text of
          SOME (#".", text) => let val (digits, text) = number text in (SOME (getOpt (digits, 0)), text) end
        | _ => (NONE, text)
      val (conversion, text) = case Substring.getc text of SOME found => found | NONE => raise FormatItem.BadFormat
      val field = {flags = Substring.string flags, width = width, precision = precision, conversion = conversion}
    in
      if Char.contains "doxXeEfFgGbcs" conversion andalso not (has field #" " andalso has field #"+") then (field, text)
      else raise FormatItem.BadFormat
    end

  fun parse format =
    let
      fun from text =
        if Substring.isEmpty text then []
        else if Substring.isPrefix "%%" text then Text "%" :: from (Substring.triml 2 text)
        else if Substring.isPrefix "%" text then
          let val (found, rest) = field (Substring.triml 1 text)
          in Field found :: from rest end
        else
          let val (plain, rest) = Substring.splitl (fn c => c <> #"%") text
          in Text (Substring.string plain) :: from rest end
    in
      from (Substring.full format)
    end

  fun radix #"d" = SOME StringCvt.DEC
    | radix #"o" = SOME StringCvt.OCT
    | radix #"x" = SOME StringCvt.HEX
    | radix #"X" = SOME StringCvt.HEX
    | radix _ = NONE
end

signature FORMAT =
sig
  datatype fmt_item = datatype FormatItem.fmt_item
  exception BadFormat
  exception BadFmtList
  val format : string -> fmt_item list -> string
  val formatf : string -> (string -> unit) -> fmt_item list -> unit
end

structure Format : FORMAT =
struct
  open FormatItem
  datatype directive = datatype Directives.directive
  exception BadFmtList

  val has = Directives.has
  fun width (field : Directives.field) = getOpt (#width field, 0)
  fun padded field = StringCvt.padLeft #" " (width field)
  fun minus field = if has field #"~" then "~" else "-"

  fun cased (field : Directives.field) =
    String.map (if Char.isUpper (#conversion field) then Char.toUpper else Char.toLower)

  fun sign field isNegative =
    if isNegative then minus field else if has field #"+" then "+" else if has field #" " then " " else ""

  fun number field (prefix, digits) =
    if has field #"0" then prefix ^ StringCvt.padLeft #"0" (width field - size prefix) digits
    else padded field (prefix ^ digits)

  fun integer (field as {conversion, ...}) n =
    let
      val radix = case Directives.radix conversion of SOME radix => radix | NONE => raise BadFmtList
      val base =
        if not (has field #"#") orelse conversion = #"d" then ""
        else if conversion = #"o" then "0"
        else "0" ^ str conversion
    in
      number field (sign field (n < 0) ^ base, cased field (LargeInt.fmt radix (LargeInt.abs n)))
    end

  (* The digits of a magnitude in scientific notation, and its exponent. *)
  fun scientific (magnitude, places) =
    let val parts = String.fields (fn c => c = #"E") (Real.fmt (StringCvt.SCI (SOME places)) magnitude)
    in (hd parts, valOf (Int.fromString (List.last parts))) end

  fun fixed (magnitude, places) = Real.fmt (StringCvt.FIX (SOME places)) magnitude

  fun withoutZeros digits =
    if Char.contains digits #"." then
      Substring.string (Substring.dropr (fn c => c = #".") (Substring.dropr (fn c => c = #"0") (Substring.full digits)))
    else digits

  fun floating (field as {conversion, precision, ...}) x =
    let
      val (magnitude, places) = (abs x, getOpt (precision, 6))
      fun pointed digits = if has field #"#" andalso not (Char.contains digits #".") then digits ^ "." else digits
      fun trimmed digits = if has field #"#" then pointed digits else withoutZeros digits
      fun withExponent tidy (digits, exponent) =
        concat [tidy digits, "e", if exponent < 0 then minus field else "",
                StringCvt.padLeft #"0" 2 (Int.toString (abs exponent))]
      fun general significant =
        let
          val parts as (_, exponent) = scientific (magnitude, significant - 1)
        in
          if exponent < ~4 orelse exponent >= significant then withExponent trimmed parts
          else trimmed (fixed (magnitude, significant - 1 - exponent))
        end
      fun digits #"f" = pointed (fixed (magnitude, places))
        | digits #"e" = withExponent pointed (scientific (magnitude, places))
        | digits _ = general (Int.max (places, 1))
    in
      if not (Char.contains "eEfFgG" conversion) then raise BadFmtList
      else if Real.isNan x then padded field "nan"
      else if not (Real.isFinite x) then padded field (sign field (x < 0.0) ^ "inf")
      else number field (sign field (x < 0.0), cased field (digits (Char.toLower conversion)))
    end

  fun convert (field as {conversion, precision, ...}) item =
    case (conversion, item) of
      (_, LEFT (width, item)) => StringCvt.padRight #" " width (convert field item)
    | (_, RIGHT (width, item)) => StringCvt.padLeft #" " width (convert field item)
    | (_, INT n) => integer field (Int.toLarge n)
    | (_, LINT n) => integer field n
    | (_, WORD w) => integer field (Word.toLargeInt w)
    | (_, LWORD w) => integer field (LargeWord.toLargeInt w)
    | (_, WORD8 w) => integer field (Word8.toLargeInt w)
    | (_, REAL x) => floating field x
    | (_, LREAL x) => floating field (Real.fromLarge IEEEReal.TO_NEAREST x)
    | (#"b", BOOL b) => padded field (Bool.toString b)
    | (#"c", CHR c) => padded field (str c)
    | (#"s", STR text) => padded field (substring (text, 0, Int.min (size text, getOpt (precision, size text))))
    | (#"s", ATOM atom) => convert field (STR (Atom.toString atom))
    | _ => raise BadFmtList

  fun fill ([], []) = []
    | fill (Text text :: directives, items) = text :: fill (directives, items)
    | fill (Field field :: directives, item :: items) = convert field item :: fill (directives, items)
    | fill _ = raise BadFmtList

  fun format text =
    let val directives = Directives.parse text
    in fn items => concat (fill (directives, items)) end

  fun formatf text =
    let val render = format text
    in fn consume => fn items => consume (render items) end
end
