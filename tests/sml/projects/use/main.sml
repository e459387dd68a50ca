use "parts/operators.sml";
val _ = use "parts/operators.sml"
val () = print (Int.toString (1 +++ base) ^ "\n")
