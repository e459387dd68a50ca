fun line parts = print (String.concatWith " " parts ^ "\n")
fun try f = f () handle e => exnName e
open Substring
fun pair (a, b) = string a ^ "|" ^ string b
val s = substring ("..one two..", 2, 7)
val () = line (map pair [splitl Char.isAlpha s, splitr Char.isAlpha s, splitAt (s, 0), position "tw" s, position "x" s])
val () = line (map (fn s => "<" ^ string s ^ ">")
                 [triml 4 s, trimr 99 s, slice (s, 1, SOME 2), span (takel Char.isAlpha s, taker Char.isAlpha s)])
val () = line [concatWith "+" (tokens Char.isSpace s), concat (fields (fn c => c = #"o") s),
               translate (fn c => str c ^ str c) s, implode (explode s)]
val () = line (map Bool.toString [isPrefix "one" s, isSuffix "two." s, isSubstring ".o" s,
                                  compare (s, full "one") = GREATER, first s = SOME #"o"])
val () = line (map try [fn () => (ignore (triml ~1); ""), fn () => pair (splitAt (s, 8)),
                        fn () => string (span (s, full "other")), fn () => str (sub (s, 7))])
