structure Counter = Make ()
val () = print "counter\n"
infix 5 +>
fun a +> b = a ^ " " ^ Int.toString b
