fun grow n = grow (n * 1000)
val () = grow 1
