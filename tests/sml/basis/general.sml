fun line parts = print (String.concatWith " " parts ^ "\n")
exception Custom of int
val cell = ref 1
val () = line [exnName (Custom 1), exnName Div, exnMessage (Fail "why"), exnMessage (Custom 3), exnMessage General.Span]
val () = line [Int.toString (!cell before General.:= (cell, 2)), (Int.toString o General.!) cell]
val () = line [(raise General.Subscript) handle Subscript => "same"]
val () = line (map Bool.toString [not true, Bool.not false])
val () = line (map (fn s => getOpt (Option.map Bool.toString (Bool.fromString s), "none"))
                 [" true!", "FALSE", "tru", ""])
