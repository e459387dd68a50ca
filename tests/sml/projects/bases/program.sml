structure Fresh : TALLY = Make ()
val () = print ("counts" +> Counter.next () +> Tally.next () +> Fresh.next () +> size "abc")
val () = print "\n"
