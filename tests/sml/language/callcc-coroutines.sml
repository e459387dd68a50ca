(* Two deep recursions take turns, each resumed in the middle of its own stack. *)
fun bools l = print (String.concatWith " " (map Bool.toString l) ^ "\n")

open SMLofNJ.Cont
datatype tree = Leaf of string | Node of tree * tree
fun generator tree =
  let
    val (consumer, producer) = (ref NONE, ref NONE)
    fun walk (Leaf s) = (callcc (fn k => (producer := SOME k; throw (valOf (!consumer)) (SOME s))); 1)
      | walk (Node (a, b)) = walk a + walk b
    fun start () = let val leaves = walk tree in print (Int.toString leaves ^ " "); throw (valOf (!consumer)) NONE end
  in
    fn () => callcc (fn k => (consumer := SOME k; case !producer of SOME resume => throw resume () | NONE => start ()))
  end
fun same (f, g) = case (f (), g ()) of (NONE, NONE) => true | (a, b) => a = b andalso same (f, g)
fun leaf n = Leaf (Int.toString n)
fun left 0 = leaf 0 | left n = Node (left (n - 1), leaf n)
fun right (i, n) = if i = n then leaf n else Node (leaf i, right (i + 1, n))
val () =
  bools [same (generator (left 20), generator (right (0, 20))), same (generator (left 5), generator (right (0, 6)))]
