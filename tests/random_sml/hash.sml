val hash = ref 0w0
fun note n = hash := !hash * 0w1000003 + Word.fromInt n + 0w1
fun noteOverflow () = note 1
fun report () = (print (Int.toString (Word.toIntX (!hash)) ^ "\n"); hash := 0w0)
