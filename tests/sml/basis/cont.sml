open SMLofNJ.Cont
val () = print (Int.toString (1 + callcc (fn k => 10 + throw k 2)) ^ "\n")
val () = OS.Process.atExit (fn () => print "ended\n")
val isolated = isolate (fn text => print text)
val () = (throw isolated "isolated\n"; print "not reached\n")
val () = print "nor this\n"
