signature SCAN =
sig
  datatype fmt_item = datatype FormatItem.fmt_item
  exception BadFormat
  (* White space may come before anything. An integer is a LINT only if it is too large for an INT. *)
  val sscanf : string -> string -> fmt_item list option
  val scanf : string -> (char, 'a) StringCvt.reader -> (fmt_item list, 'a) StringCvt.reader
end

structure Scan : SCAN =
struct
  open FormatItem
  structure P = ParserComb

  fun integer n = INT (Int.fromLarge n) handle Overflow => LINT n

  fun item conversion =
    case (conversion, Directives.radix conversion) of
      (_, SOME radix) => P.wrap (LargeInt.scan radix, integer)
    | (#"b", _) => P.wrap (Bool.scan, BOOL)
    | (#"c", _) => P.wrap (P.eatChar (fn _ => true), CHR)
    | (#"s", _) => P.wrap (P.zeroOrMore (P.eatChar (not o Char.isSpace)), STR o implode)
    | _ => P.wrap (Real.scan, REAL)

  (* A parser that sees no more than `width` characters. *)
  fun within width parser getc stream =
    let
      fun limited (SOME 0, _) = NONE
        | limited (left, stream) =
            Option.map (fn (c, rest) => (c, (Option.map (fn n => n - 1) left, rest))) (getc stream)
    in
      Option.map (fn (value, (_, rest)) => (value, rest)) (parser limited (width, stream))
    end

  fun spaced parser = P.skipBefore Char.isSpace parser

  fun literal (c, rest) = if Char.isSpace c then spaced rest else P.bind (spaced (P.char c), fn _ => rest)

  fun directive (Directives.Text text, rest) = CharVector.foldr literal rest text
    | directive (Directives.Field {conversion, width, ...}, rest) =
        P.seqWith op:: (spaced (within width (item conversion)), rest)

  fun scanf format = foldr directive (P.result []) (Directives.parse format)
  fun sscanf format = StringCvt.scanString (scanf format)
end

signature LIST_FORMAT =
sig
  val fmt : {init : string, sep : string, final : string, fmt : 'a -> string} -> 'a list -> string
  val listToString : ('a -> string) -> 'a list -> string
  val scan :
    {init : string, sep : string, final : string, scan : (char, 'b) StringCvt.reader -> ('a, 'b) StringCvt.reader}
    -> (char, 'b) StringCvt.reader -> ('a list, 'b) StringCvt.reader
end

structure ListFormat : LIST_FORMAT =
struct
  structure P = ParserComb

  fun fmt {init, sep, final, fmt} items = concat [init, String.concatWith sep (map fmt items), final]
  fun listToString show = fmt {init = "[", sep = ",", final = "]", fmt = show}

  fun scan {init, sep, final, scan} =
    let
      fun spaced parser = P.skipBefore Char.isSpace parser
      fun after (text, parser) = P.bind (spaced (P.string text), fn _ => parser)
      val items = P.or (P.seqWith op:: (spaced scan, P.zeroOrMore (after (sep, spaced scan))), P.result [])
    in
      after (init, P.bind (items, fn found => after (final, P.result found)))
    end
end
