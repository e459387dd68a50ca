(* The escape sequences of Standard ML and of C. *)
structure Escape =
struct
  (* The letters for the codes from 7 to 13, in both languages. *)
  val controlLetters = "abtnvfr"

  fun controlLetter c =
    if Ascii.within (#"\a", #"\r") c then SOME (Prim.vectorAt (controlLetters, ord c - 7)) else NONE

  fun controlFor letter =
    let
      fun find i =
        if i = size controlLetters then NONE
        else if Prim.vectorAt (controlLetters, i) = letter then SOME (chr (i + 7))
        else find (i + 1)
    in
      find 0
    end

  fun isQuotedInML c = c = #"\\" orelse c = #"\""
  fun isQuotedInC c = isQuotedInML c orelse c = #"?" orelse c = #"'"

  fun write (isQuoted, numeric) c =
    if isQuoted c then "\\" ^ str c
    else if Ascii.isPrint c then str c
    else "\\" ^ (case controlLetter c of SOME letter => str letter | NONE => numeric (ord c))

  fun toML c =
    write (isQuotedInML, fn code => if code < 32 then "^" ^ str (chr (code + 64)) else Numeral.padded (10, 3, code)) c
  fun toC c = write (isQuotedInC, fn code => Numeral.padded (8, 3, code)) c

  (* A character by its code, in at least `least` and at most `most` digits. *)
  fun code (radix, least, most) getc source =
    let
      fun loop (count, value, source) =
        case if count < most then Scan.digit radix getc source else NONE of
          SOME (digit, rest) => if value > 255 then NONE else loop (count + 1, value * radix + digit, rest)
        | NONE => if count >= least andalso value <= 255 then SOME (chr value, source) else NONE
    in
      loop (0, 0, source)
    end

  fun caret getc source =
    case getc source of
      SOME (c, rest) => if Ascii.within (#"@", #"_") c then SOME (chr (ord c - 64), rest) else NONE
    | NONE => NONE

  (* One character. `numeric` reads the escapes that give a code, from just after the backslash. *)
  fun read (isQuoted, numeric) getc source =
    case getc source of
      SOME (#"\\", escape) =>
        (case getc escape of
           SOME (#"^", rest) => caret getc rest
         | SOME (c, rest) =>
             if isQuoted c then SOME (c, rest)
             else (case controlFor c of SOME control => SOME (control, rest) | NONE => numeric (c, escape, rest))
         | NONE => NONE)
    | SOME (c, rest) => if Ascii.isPrint c andalso c <> #"\"" then SOME (c, rest) else NONE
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

  fun scanML getc source =
    let
      fun numeric (#"u", _, rest) = code (16, 4, 4) getc rest
        | numeric (_, escape, _) = code (10, 3, 3) getc escape
    in
      case read (isQuotedInML, numeric) getc (skipGaps getc source) of
        SOME (c, rest) => SOME (c, skipGaps getc rest)
      | NONE => NONE
    end

  fun scanC getc source =
    let
      fun numeric (#"x", _, rest) = code (16, 1, Prim.maxLength) getc rest
        | numeric (_, escape, _) = code (8, 1, 3) getc escape
    in
      read (isQuotedInC, numeric) getc source
    end
end
