(* Normalisation by evaluation with higher-order abstract syntax. Variables are de Bruijn levels. *)
type value = Var of int | App of value * value | Lam of (value -> value)
type term = TVar of int | TApp of term * term | TLam of term

let[@inline] ( $ ) f a = match f with Lam body -> body a | _ -> App (f, a)

let rec quote level = function
  | Var x -> TVar x
  | App (f, a) -> let f = quote level f in TApp (f, quote level a)
  | Lam body -> TLam (quote (level + 1) (body (Var level)))

let church n = Lam (fun f -> Lam (fun x -> let rec go i v = if i = 0 then v else go (i - 1) (f $ v) in go n x))
let leaf = Lam (fun l -> Lam (fun _ -> l))
let node = Lam (fun a -> Lam (fun b -> Lam (fun l -> Lam (fun n -> n $ (a $ l $ n) $ (b $ l $ n)))))
let rec size = function TVar _ -> 1 | TApp (f, a) -> 1 + size f + size a | TLam t -> 1 + size t

(* A large nursery spares the collector most of its work here. *)
let () = Gc.set { (Gc.get ()) with minor_heap_size = 128 * 1024 * 1024; space_overhead = 400 }
let () = Printf.printf "%d\n" (size (quote 0 (church 22 $ Lam (fun t -> node $ t $ t) $ leaf)))
