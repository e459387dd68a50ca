signature STRING_CVT =
sig
  datatype radix = BIN | OCT | DEC | HEX
  datatype realfmt = SCI of int option | FIX of int option | GEN of int option | EXACT
  type ('a, 'b) reader = 'b -> ('a * 'b) option
  val padLeft : char -> int -> string -> string
  val padRight : char -> int -> string -> string
  val splitl : (char -> bool) -> (char, 'a) reader -> 'a -> string * 'a
  val takel : (char -> bool) -> (char, 'a) reader -> 'a -> string
  val dropl : (char -> bool) -> (char, 'a) reader -> 'a -> 'a
  val skipWS : (char, 'a) reader -> 'a -> 'a
  type cs
  val scanString : ((char, cs) reader -> ('a, cs) reader) -> string -> 'a option
end

structure StringCvt :> STRING_CVT =
struct
  datatype radix = BIN | OCT | DEC | HEX
  datatype realfmt = SCI of int option | FIX of int option | GEN of int option | EXACT
  type ('a, 'b) reader = 'b -> ('a * 'b) option
  type cs = int

  fun padding (filler, width, text) = Prim.freeze (Build.generate (width - size text, fn _ => filler))
  fun padLeft filler width text = if width <= size text then text else padding (filler, width, text) ^ text
  fun padRight filler width text = if width <= size text then text else text ^ padding (filler, width, text)

  fun splitl wanted getc source =
    let
      fun loop (taken, source) =
        case getc source of
          SOME (c, rest) => if wanted c then loop (c :: taken, rest) else (taken, source)
        | NONE => (taken, source)
      val (taken, rest) = loop ([], source)
    in
      (implode (rev taken), rest)
    end

  fun takel wanted getc source = #1 (splitl wanted getc source)

  fun dropl unwanted getc source =
    let
      fun loop source =
        case getc source of SOME (c, rest) => if unwanted c then loop rest else source | NONE => source
    in
      loop source
    end

  fun skipWS getc source = dropl Ascii.isSpace getc source

  fun scanString scan text =
    case scan (fn i => if i < size text then SOME (Prim.vectorAt (text, i), Prim.succ i) else NONE) 0 of
      SOME (result, _) => SOME result
    | NONE => NONE
end
