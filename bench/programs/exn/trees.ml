type tree = Leaf | Node of tree * tree

let rec build depth = if depth = 0 then Leaf else Node (build (depth - 1), build (depth - 1))
let rec size = function Leaf -> 1 | Node (l, r) -> 1 + size l + size r
let rec repeat n depth total = if n = 0 then total else repeat (n - 1) depth (total + size (build depth))
let rec sweep n depth total = if depth > 16 then total else sweep (n / 16) (depth + 4) (repeat n depth total)

let () =
  let old = build 19 in
  let young = sweep 393216 4 0 in
  Printf.printf "%d\n" (young + size old)
