(* Words wrap, compare without sign, and shift by any amount. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")
fun bools l = print (String.concatWith " " (map Bool.toString l) ^ "\n")

val hidden = ref 0w0
val () = hidden := Word.fromInt (length [])
fun facts zero =
  let
    val (ones, size) = (zero - 0w1, Word.fromInt Word.wordSize + zero)
    val high = Word.<< (0w1, size - 0w1)
    val byte = Word8.fromInt (Word.toInt zero + 200)
  in
    ints (map Word.toIntX [ones + 0w2, ones * ones, high + high, Word.notb ones, ones mod 0w2, ones div high]);
    ints
      (map Word.toIntX [Word.<< (ones, size), Word.>> (ones, size), Word.~>> (high, size), Word.>> (high, size - 0w1),
                           Word.~>> (high, size - 0w2), Word.<< (0w1, ones)]);
    bools [high > 0w1, ones < high, zero <= ones, (Word.toInt high; false) handle Overflow => true];
    ints (map Word8.toInt [byte + byte, byte * byte, Word8.notb byte, Word8.<< (byte, 0w1), Word8.~>> (byte, 0w2),
                           Word8.>> (byte, 0w8), (byte + byte) div 0w3]);
    ints [Word8.toIntX byte, Word32.toInt (Word32.fromInt (Word.toInt zero - 1) + 0w3),
      Word.toInt (ones div zero) handle Div => ~1]
  end
val () = (facts 0w0; facts (!hidden))
