fun show truths = print (implode (map (fn true => #"T" | false => #"F") truths) ^ "\n")

datatype colour = Red | Green
datatype one = One
datatype 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
val () = show [Red = Red, Red = Green, hd [Red] = hd [Green], hd [One] = hd [One], () = ()]
val () = show [Node (Leaf, "a", Leaf) = Node (Leaf, "a", Leaf), Node (Leaf, "a", Leaf) = Node (Leaf, "ab", Leaf)]

val cell = ref 1.0
val () = show [cell = cell, ref () = ref (), (1, cell) = (1, cell), Array.array (0, 1) = Array.array (0, 1)]
val () = show [vector [[1], []] = vector [[1], []], vector [1, 2] = vector [1, 3], vector [()] = vector [(), ()]]

(* The instances of a non-regular datatype never end. *)
datatype 'a nest = Flat of 'a | Deeper of ('a * 'a) nest
val deep = Deeper (Deeper (Flat ((1, 2), (3, 4))))
val () = show [deep = deep, deep = Deeper (Deeper (Flat ((1, 2), (3, 5)))), deep = Deeper (Flat (1, 2))]
