structure Queue = struct fun push (item, items) = item :: items end

val a = lenght [1, 2]
val b = List.fodl op + 0 [1]
val c = Lst.map
val d = push (1, [])
val e = 1 == 2
val f : strng = helper 1
fun helper n = Int.toString n
val loop = fn n => loop (n + 1)
(* Nothing more is said of what depends on an error. *)
val g = (a + 1, a ^ "", f ^ "")
