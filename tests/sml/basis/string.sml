fun line parts = print (String.concatWith " " parts ^ "\n")
fun try f = f () handle e => exnName e
fun list parts = "[" ^ String.concatWith "|" parts ^ "]"
fun comma c = c = #","
val () = line (map list [String.tokens comma ",a,,b,", String.fields comma ",a,,b,", String.fields comma "",
                         String.tokens comma ""])
val () = line [concat ["a", "", "bc"], implode (rev (explode "abc")),
               String.translate (fn #"a" => "" | #"b" => "bbbbbbbbbb" | c => str c) "abcb"]
val () = line (map try [fn () => substring ("abc", 1, 2), fn () => substring ("abc", 2, 2),
                        fn () => String.extract ("abc", 4, NONE), fn () => str (String.sub ("", 0))])
val () = line (map Bool.toString ["ab" < "abc", "b" <= "abc", "\200" > "a", "" >= "",
                                  String.compare ("ab", "ab") = EQUAL])
val () = line (map Bool.toString [String.isPrefix "" "", String.isSuffix "bc" "abc", String.isSubstring "aab" "aaab",
                                  String.isSubstring "abcd" "abc"])
val () = line [String.toString "a\tb\"\200", String.toCString "a\tb?\200"]
val () = line (map (fn s => list (getOpt (Option.map (fn s => [s]) (String.fromString s), ["none"])))
                 ["a\\065\\ \n\\b", "a\\q", "\\q", "", "\\ \\\n"])
val () = line [valOf (String.fromCString "\\x41\\102\\?"), Text.String.map Text.Char.toUpper "text"]
