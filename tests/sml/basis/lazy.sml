fun line parts = print (String.concatWith " " parts ^ "\n")
val once = Lazy.delay (fn () => (print "run "; 21))
val () = line [Int.toString (Lazy.force once + SMLofNJ.Susp.force once)]
val failing : int SMLofNJ.Susp.susp = SMLofNJ.Susp.delay (fn () => (print "tried "; raise Domain))
val () = line (List.tabulate (2, fn _ => Int.toString (Lazy.force failing) handle Domain => "Domain"))
val knot = ref once
val () = knot := Lazy.delay (fn () => Lazy.force (!knot) + 1)
val () = line [Int.toString (Lazy.force (!knot)) handle Lazy.BlackHole => "BlackHole"]
