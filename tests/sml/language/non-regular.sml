(* A non-regular datatype has endlessly many instances, of which a program uses a few. *)
fun say s = print (s ^ "\n")
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")
fun bools l = print (String.concatWith " " (map Bool.toString l) ^ "\n")

datatype 'a nest = Flat of 'a | Deeper of ('a * 'a) nest
fun level0 (Flat n) = n
  | level0 (Deeper (Flat (a, b))) = a + b
  | level0 (Deeper (Deeper (Flat ((a, b), (c, d))))) = a + b + c + d
  | level0 (Deeper (Deeper (Deeper _))) = ~1
val deep = Deeper (Deeper (Deeper (Flat (((1, 2), (3, 4)), ((5, 6), (7, 8))))))
val () = ints (map level0 [Flat 1, Deeper (Flat (2, 3)), Deeper (Deeper (Flat ((1, 2), (3, 4)))), deep])
datatype ('a, 'b) alternating = Stop | Then of 'a * ('b, 'a) alternating
fun firsts (Then (a, Then (_, rest))) = a :: firsts rest
  | firsts (Then (a, Stop)) = [a]
  | firsts Stop = []
val mixed = Then (1, Then ("a", Then (2, Then ("b", Stop))))
val () = ints (firsts mixed)
val () = case mixed of Then (_, rest) => app say (firsts rest) | Stop => ()
val () = bools [mixed = mixed, mixed = Then (1, Then ("a", Stop))]
