fun line parts = print (String.concatWith " " parts ^ "\n")
open StringCvt
val () = line [padLeft #"." 4 "ab", padRight #"." 4 "ab", padLeft #"." 1 "ab", padRight #"." (valOf Int.minInt) "ab"]
val (word, rest) = splitl Char.isAlpha Substring.getc (Substring.full "word \t next")
val () = line [word, Substring.string (skipWS Substring.getc rest), takel Char.isDigit List.getItem (explode "12a"),
               implode (dropl Char.isDigit List.getItem (explode "12a"))]
val () = line [Int.toString (valOf (scanString (Int.scan BIN) " 1012"))]
