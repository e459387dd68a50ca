fun line parts = print (String.concatWith " " parts ^ "\n")
fun outcome f = (ignore (f ()); "done") handle e => exnName e
structure C = WideChar and S = WideString and Sub = WideSubstring

(* A constant takes its type from its uses, and is narrow if they say nothing. *)
val greek = "\u03B1\u03B2 ab"
val plain = "plain"
fun name #"\u03B1" = "alpha" | name #"a" = "a" | name (_ : C.char) = "other"
fun kind "" = "empty" | kind "ab" = "latin" | kind "\u03B1\u03B2" = "greek" | kind (_ : S.string) = "other"
val () = line (plain :: Int.toString (S.size greek) :: map name (S.explode greek))
val () = line (map kind (S.fields C.isSpace (S.^ (greek, "  \U0001F600"))))
val () = line (map Bool.toString [greek > "z", greek <= "\u03B1", #"\u0100" > C.chr 255, S.isSuffix "ab" greek,
                                  C.contains greek #"\u03B2", C.isAlpha #"\u0161", C.isDigit #"7"])

val odd : S.string = "a\n\200\300\u1234\U0010FFFF"
val () = line [S.toString odd, S.toCString odd, S.toString (S.map C.toUpper greek)]
val () = line (map Bool.toString [S.fromString (S.toString odd) = SOME odd, S.fromCString (S.toCString odd) = SOME odd,
                                  isSome (C.fromString "\\U00110000"), isSome (Char.fromString "\\U00000041")])
val () = line (map outcome [fn () => C.chr ~1, fn () => C.succ C.maxChar, fn () => S.sub (greek, 5)])

val (front, back) = Sub.position " " (Sub.full greek)
val () = line (map S.toString [Sub.string front, Sub.concatWith "-" [back, front],
                               S.translate (fn c => S.implode [c, c]) "xy",
                               WideCharArray.vector (WideText.CharArray.array (2, #"\u20AC"))])
exception Wide of C.char * S.string
val () = line [exnMessage (Wide (#"\u20AC", greek))]

val () = line [Int1.toString (valOf Int1.minInt), outcome (fn () => ~ (~1 : Int1.int)), Word1.toString (0w1 + 0w1)]
