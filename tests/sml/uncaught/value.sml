datatype tree = Leaf | Node of tree * int * tree
exception Bad of {name : string, items : (char * word) list, tree : tree option}
val () = print "before\n"
val () = raise Bad {name = "a \"b\"\n\001", items = [(#"x", 0wxFF)], tree = SOME (Node (Leaf, ~1, Leaf))}
