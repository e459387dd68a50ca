(* Reads characters and strings with the escapes of Standard ML and of C. *)
functor Unescaping (type t
                    val maxOrd : int) =
struct
  open Escape

  val ofCode = _prim "Wrap" : int -> t

  (* A code, in at least `least` and at most `most` digits. *)
  fun code (radix, least, most) getc source =
    let
      fun loop (count, value, source) =
        case if count < most then Scan.digit radix getc source else NONE of
          SOME (digit, rest) => if value > maxOrd then NONE else loop (count + 1, value * radix + digit, rest)
        | NONE => if count >= least andalso value <= maxOrd then SOME (value, source) else NONE
    in
      loop (0, 0, source)
    end

  fun caret getc source =
    case getc source of
      SOME (c, rest) => if Ascii.within (#"@", #"_") c then SOME (ord c - 64, rest) else NONE
    | NONE => NONE

  (* The code of one character. `numeric` reads the escapes that give a code, from just after the backslash. *)
  fun read (isQuoted, numeric) getc source =
    case getc source of
      SOME (#"\\", escape) =>
        (case getc escape of
           SOME (#"^", rest) => caret getc rest
         | SOME (c, rest) =>
             if isQuoted c then SOME (ord c, rest)
             else (case controlFor c of SOME control => SOME (ord control, rest) | NONE => numeric (c, escape, rest))
         | NONE => NONE)
    | SOME (c, rest) => if Ascii.isPrint c andalso c <> #"\"" then SOME (ord c, rest) else NONE
    | NONE => NONE

  (* What follows a gap: white space between two backslashes. *)
  fun gap getc source =
    case Scan.exactly "\\" getc source of
      SOME inside =>
        (case getc inside of
           SOME (c, rest) => if Ascii.isSpace c then Scan.exactly "\\" getc (StringCvt.skipWS getc rest) else NONE
         | NONE => NONE)
    | NONE => NONE

  fun skipGaps getc source = case gap getc source of SOME rest => skipGaps getc rest | NONE => source

  val isWide = maxOrd > 255

  fun charML getc source =
    let
      fun numeric (#"u", _, rest) = code (16, 4, 4) getc rest
        | numeric (#"U", _, rest) = if isWide then code (16, 8, 8) getc rest else NONE
        | numeric (_, escape, _) = code (10, 3, 3) getc escape
    in
      case read (isQuotedInML, numeric) getc (skipGaps getc source) of
        SOME (code, rest) => SOME (ofCode code, skipGaps getc rest)
      | NONE => NONE
    end

  fun charC getc source =
    let
      fun numeric (#"x", _, rest) = code (16, 1, Prim.maxLength) getc rest
        | numeric (#"u", _, rest) = if isWide then code (16, 4, 4) getc rest else NONE
        | numeric (#"U", _, rest) = if isWide then code (16, 8, 8) getc rest else NONE
        | numeric (_, escape, _) = code (8, 1, 3) getc escape
    in
      case read (isQuotedInC, numeric) getc source of SOME (code, rest) => SOME (ofCode code, rest) | NONE => NONE
    end

  (* As many characters as can be read. It fails only if something is there and none can. *)
  fun scanWith scanChar getc source =
    let
      fun loop (taken, source) =
        case scanChar getc source of
          SOME (c, rest) => loop (c :: taken, rest)
        | NONE => if null taken andalso isSome (getc source) then NONE else SOME (vector (rev taken), source)
    in
      loop ([], source)
    end

  fun stringML getc source =
    case scanWith charML getc source of
      NONE => (case gap getc source of SOME rest => SOME (vector [], skipGaps getc rest) | NONE => NONE)
    | found => found

  fun stringC getc source = scanWith charC getc source
end

structure Unescape = Unescaping (type t = char val maxOrd = 255)
