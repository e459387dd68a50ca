(* Overloaded operators resolve by context, and default to int. *)
fun say s = print (s ^ "\n")
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")
fun bools l = print (String.concatWith " " (map Bool.toString l) ^ "\n")

fun double x = x + x
fun half x = x / 2.0
fun square (x : real) = x * x
fun next w = w + 0w1
fun ordered (a, b : string) = a < b
val () = ints [double 21, floor (half 9.0), floor (square ~3.0), Word.toInt (next 0w4), abs ~3, floor (abs ~3.5)]
val () =
  ints [Word8.toInt (0w200 + 0w100), Word8.toInt (0w3 - 0w4), Word8.toInt (0w16 * 0w17), Word.toInt (0w17 mod 0w5)]
val () =
  bools [ordered ("a", "ab"), "b" <= "ab", "\200" > "z", #"a" < #"b", #"\255" > #"a", 0w1 - 0w2 > 0w5, ~0.5 >= 0.5]
val () = ints [let fun add (a, b) = a + b
  in floor (add (1.5, 2.5)) end, foldl op* 1 [2, 3], floor (foldl op- 0.0 [1.0, 5.0])]
val () = say (IntInf.toString (123456789012345678901234567890 * ~10 + 1))
fun sign (0 : IntInf.int) = "zero" | sign 100000000000000000000 = "huge" | sign _ = "other"
val () = app (say o sign) [0, 10000000000 * 10000000000, 5]
