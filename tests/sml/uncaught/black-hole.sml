val rec lazy width = height + 1
    and lazy height = width * 2
val () = print (Int.toString width)
