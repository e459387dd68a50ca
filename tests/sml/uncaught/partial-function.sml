fun second items = hd (tl items)
val () = print (second ["a", "b"] ^ (hd [] handle Empty => "\n"))
val () = print (second ["a"])
