type point = {x : real, y : real}
datatype shape = Circle of point * real | Square of {corner : point, side : real}
fun add (a, b) = a + b + 0

val field = Circle ({x = 1.0, y = 2}, 3.0)
val misspelt = Square {corner = {x = 1.0, y = 2.0}, sdie = 1.0}
val tupled = foldl (op +, 0, [1])
val curried = add 1 2
val element = map (fn n => n + 1) ["one"]
val absent = #z {x = 1, y = 2}
val () = print 42
val () = (print "one"
          print "two")
