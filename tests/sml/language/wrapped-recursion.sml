(* Recursion that only wraps its own result runs as a loop, and nothing shows it. *)
fun show items = print (String.concatWith " " (map Int.toString items) ^ "\n")
fun upTo (i, n) = if i > n then [] else i :: upTo (i + 1, n)

fun merge ([], ys) = ys
  | merge (xs, []) = xs
  | merge (x :: xs, y :: ys) = if x <= y then x :: merge (xs, y :: ys) else y :: merge (x :: xs, ys)
val () = show (merge (upTo (1, 4), upTo (3, 6)))

(* Two kinds of hole, and a hole beneath several objects. *)
datatype tree = Leaf | Node of tree * int * tree
fun insert (x, Leaf) = Node (Leaf, x, Leaf)
  | insert (x, tree as Node (left, y, right)) =
      if x < y then Node (insert (x, left), y, right) else if x > y then Node (left, y, insert (x, right)) else tree
fun items (Leaf, rest) = rest
  | items (Node (left, x, right), rest) = items (left, x :: items (right, rest))
fun twice [] = []
  | twice (x :: rest) = x :: ~x :: twice rest
val older = foldl insert Leaf [5, 2, 8, 4, 6]
val () = (show (items (foldl insert older [3, 7, 4], [])); show (twice (items (older, []))))

(* The result is used twice, or is looked at. *)
fun full 0 = Leaf
  | full n = let val below = full (n - 1) in Node (below, n, below) end
fun sums [] = [0]
  | sums (x :: rest) = let val later = sums rest in x + hd later :: later end
val () = (show (items (full 3, [])); show (sums (upTo (1, 4))))

(* Effects and exceptions keep their order, and the last call may be of another function. *)
fun noisy [] = (print "end "; rev (upTo (8, 9)))
  | noisy (x :: rest) = (print (Int.toString x ^ " "); 100 div x) :: noisy rest
val () = show (noisy [1, 2, 4])
val () = show (noisy [5, 0, 7]) handle Div => print "Div\n"
fun guarded [] = raise Empty
  | guarded (x :: rest) = x :: (guarded rest handle Empty => [~x])
val () = show (guarded (upTo (1, 3)))

(* Collections come while a hole is open. *)
val () = show [foldl (fn (cell, total) => total + !cell) 0 (map ref (upTo (1, 3000)))]
