(* Normalisation by evaluation with higher-order abstract syntax. Variables are de Bruijn levels. *)
type value = Var of int | App of value * value | Lam of (value -> value)
type term = TVar of int | TApp of term * term | TLam of term

let[@inline] ( $ ) f a = match f with Lam body -> body a | _ -> App (f, a)

let rec quote level = function
  | Var x -> TVar x
  | App (f, a) -> let f = quote level f in TApp (f, quote level a)
  | Lam body -> TLam (quote (level + 1) (body (Var level)))

let church n = Lam (fun f -> Lam (fun x -> let rec go i v = if i = 0 then v else go (i - 1) (f $ v) in go n x))
let mul = Lam (fun m -> Lam (fun n -> Lam (fun f -> m $ (n $ f))))
let rec decode total = function TLam t -> decode total t | TApp (_, t) -> decode (total + 1) t | TVar _ -> total

let pred =
  Lam (fun n -> Lam (fun f -> Lam (fun x ->
    n $ Lam (fun g -> Lam (fun h -> h $ (g $ f))) $ Lam (fun _ -> x) $ Lam (fun u -> u))))

(* A large nursery spares the collector most of its work here. *)
let () = Gc.set { (Gc.get ()) with minor_heap_size = 4 * 1024 * 1024; space_overhead = 400 }

let () =
  let hundreds n = mul $ church n $ church 100 in
  Printf.printf "%d\n" (decode 0 (quote 0 (hundreds 50 $ pred $ hundreds 60)))
