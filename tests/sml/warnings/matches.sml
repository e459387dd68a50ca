datatype colour = Red | Green | Blue
fun name Red = "red"
  | name Gren = "green"
  | name Blue = "blue"
fun first (SOME [x]) {wanted = true, count = _} = x
fun letter #"a" = 1
fun inner pair = let val (SOME x, _) = pair in x end
val SOME top = SOME 1
val unknown = ref []
functor Once () = struct fun f 0 = 1 end
structure A = Once ()
structure B = Once ()
val () = print (name Green ^ "\n")
