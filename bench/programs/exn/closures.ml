type expr = Input | Const of int | Add of expr * expr | Mul of expr * expr | Wrap of expr

let rec grow depth seed =
  if depth = 0 then (if seed mod 3 = 0 then Const seed else Input)
  else if seed mod 2 = 0 then Add (grow (depth - 1) (seed + 1), grow (depth - 1) (seed + 4))
  else Wrap (Mul (grow (depth - 1) (seed + 3), grow (depth - 1) (seed + 2)))

let rec compile = function
  | Input -> fun x -> x
  | Const n -> fun _ -> n
  | Add (a, b) -> let f = compile a and g = compile b in fun x -> f x + g x
  | Mul (a, b) -> let f = compile a and g = compile b in fun x -> f x * g x
  | Wrap a -> let f = compile a in fun x -> f x mod 10007

(* The unit keeps this a function of two arguments that returns a closure, which beats a partial application. *)
let compose f g = (); fun x -> f (g x)
let rec power n f = if n = 0 then fun x -> x else compose f (power (n - 1) f)
let rec map f = function [] -> [] | h :: t -> let h = f h in h :: map f t
let rec fold f total = function [] -> total | h :: t -> fold f (f total h) t
let rec range a b = if a > b then [] else a :: range (a + 1) b

let rec rounds i total =
  if i = 0 then total
  else
    let step = compose (fun x -> (x + i) mod 10007) (compile (grow 3 (i mod 50))) in
    rounds (i - 1) (fold (fun a b -> a + b) total (map (power 4 step) (range 1 50)))

let () = Printf.printf "%d\n" (rounds 40000 0)
