datatype ring = Ring of ring option ref
exception Large of ring * int list * real vector
val cell = ref NONE
val () = cell := SOME (Ring cell)
val () = raise Large (Ring cell, List.tabulate (100, fn n => n), vector [0.5])
