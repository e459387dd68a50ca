(* Every form of special constant, in expressions and in patterns. *)
fun say s = print (s ^ "\n")
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

val () = ints [0, ~0, 007, ~12, 0x1F, ~0xff, Word.toInt 0w12, Word.toInt 0wxAb]
val () = ints (map round [1.0, ~2.5E1, 1E3, 1250e~2, 0.0015E3 * 10.0])
val () = ints (map ord (explode "\a\b\t\n\v\f\r\"\\\^A\^_\065\u0042\255"))
val () = say "a gap \
             \is nothing"
fun kind (0, _, _, _) = "int"
  | kind (_, 0wxF, _, _) = "word"
  | kind (_, _, #"\n", _) = "char"
  | kind (_, _, _, "") = "empty"
  | kind (~1, _, _, "ab") = "both"
  | kind _ = "none"
val () = app (say o kind)
  [(0, 0w15, #"a", ""), (1, 0w15, #"\n", ""), (1, 0w1, #"\010", ""), (1, 0w1, #"a", ""), (~1, 0w1, #"a", "ab"),
   (~1, 0w1, #"a", "abc")]
(* Comments (* nest *), and "a quote means nothing in them. *)
val () = say "(* nor a comment in a string *)"
