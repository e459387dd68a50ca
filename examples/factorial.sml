fun factorial 0 = 1 : IntInf.int
  | factorial n = n * factorial (n - 1)
val () = print (IntInf.toString (factorial 25) ^ "\n")
