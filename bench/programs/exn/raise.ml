type tree = Leaf | Node of tree * int * tree

exception Found of int

let rec build low high =
  if low > high then Leaf
  else let middle = (low + high) / 2 in Node (build low (middle - 1), middle, build (middle + 1) high)

let rec visit f = function Leaf -> () | Node (l, n, r) -> visit f l; f n; visit f r
let above limit t = try visit (fun n -> if n > limit then raise_notrace (Found n)) t; 0 with Found n -> n
let tree = build 1 7
let rec loop i total = if i = 0 then total else loop (i - 1) (total + above (i mod 8) tree)
let () = Printf.printf "%d\n" (loop 12000000 0)
