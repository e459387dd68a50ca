val small : Word5.word = 0w30 + 0w3
val signed : Int5.int = ~16 div 3
val overflows = (signed * 3; "fits") handle Overflow => "Overflow"
val () = print (String.concatWith " " [Word5.toString small, Int5.toString signed, overflows, Bool.toString (signed < 0)] ^ "\n")
