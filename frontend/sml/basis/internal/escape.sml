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
end
