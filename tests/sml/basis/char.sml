fun line parts = print (String.concatWith " " parts ^ "\n")
fun try f = f () handle e => exnName e
fun members holds = Int.toString (length (List.filter holds (List.tabulate (256, chr))))
val () = line (map members let open Char in [isAlpha, isAlphaNum, isAscii, isCntrl, isDigit, isGraph, isHexDigit,
                                             isLower, isPrint, isPunct, isSpace, isUpper, contains "abca"] end)
val samples = explode "a\\\"'?\n\^A\127\200"
val () = line (map Char.toString samples)
val () = line (map Char.toCString samples)
val () = line [members (fn c => Char.fromString (Char.toString c) = SOME c
                          andalso Char.fromCString (Char.toCString c) = SOME c)]
fun code scan text = case scan text of SOME c => Int.toString (ord c) | NONE => "none"
val () = line (map (code Char.fromString) ["\\u0041", "\\u0100", "\\256", "\\06", "\\^a", "\\ \\x", "\n", ""])
val () = line (map (code Char.fromCString) ["\\x41", "\\x", "\\7", "\\1011", "\\400", "'"])
val () = line (map try [fn () => str (chr 256), fn () => str (Char.succ Char.maxChar), fn () => str (Char.pred #"b"),
                        fn () => str (Char.toLower #"Q")])
