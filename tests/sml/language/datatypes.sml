(* Mutual recursion, withtype, replication, abstype, and constructors as values. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

datatype 'a tree = Node of 'a * 'a forest | Empty
withtype 'a forest = 'a tree list
fun sum Empty = 0 | sum (Node (n, children)) = foldl (fn (t, total) => total + sum t) n children
datatype even = Zero | Even of odd and odd = Odd of even
fun count Zero = 0 | count (Even (Odd e)) = 2 + count e
val () = ints [sum (Node (1, Empty :: map Node [(2, []), (3, [Node (4, [])])])), count ((Even o Odd o Even o Odd) Zero)]
structure Colour = struct datatype t = Red | Green | Blue end
datatype colour = datatype Colour.t
val () = ints (map (fn Red => 1 | Colour.Green => 2 | Blue => 3) [Colour.Blue, Green, Colour.Red])
abstype counter = Counter of int
with
  val zero = Counter 0
  fun tick (Counter n) = Counter (n + 1)
  fun read (c as Counter n) = if c = zero then ~1 else n
end
val Counter = 5
val () = ints [read zero, read (tick (tick zero)), Counter]
datatype ('a, 'b) phantom = Tagged of 'a
datatype wrapper = Wrapper of unit
datatype knot = Knot of knot -> int -> int
fun factorial (self as Knot f) n = if n = 0 then 1 else n * f self (n - 1)
val Tagged five : (int, real) phantom = Tagged 5
val Wrapper () = Wrapper ()
val () = ints [factorial (Knot factorial) five]
fun depth NONE = 0 | depth (SOME NONE) = 1 | depth (SOME (SOME NONE)) = 2 | depth (SOME (SOME (SOME ()))) = 3
val () = ints (map depth [SOME (SOME (SOME ())), SOME (SOME NONE), SOME NONE, NONE])
