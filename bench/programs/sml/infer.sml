(* Symbolic: Hindley-Milner type inference, with unification by mutation and generalisation by levels. *)
datatype term =
    Var of string
  | Lit of int
  | Lam of string * term
  | App of term * term
  | Let of string * term * term

datatype ty = Con of string * ty list | Unknown of unknown ref | Bound of int
and unknown = Free of {id : int, level : int} | Link of ty

exception Mismatch

val counter = ref 0
fun fresh level = (counter := !counter + 1; Unknown (ref (Free {id = !counter, level = level})))
val int = Con ("int", [])
infixr 5 -->
fun a --> b = Con ("->", [a, b])

fun prune (Unknown (cell as ref (Link t))) = let val t = prune t in cell := Link t; t end
  | prune t = t

fun occurs (cell, level) t =
  case prune t of
    Con (_, arguments) => app (occurs (cell, level)) arguments
  | Unknown (other as ref (Free {id, level = own})) =>
      if other = cell then raise Mismatch else other := Free {id = id, level = Int.min (own, level)}
  | _ => ()

fun unify (a, b) =
  case (prune a, prune b) of
    (Con (c, xs), Con (d, ys)) => if c = d then ListPair.app unify (xs, ys) else raise Mismatch
  | (Unknown x, t as Unknown y) => if x = y then () else bind (x, t)
  | (Unknown x, t) => bind (x, t)
  | (t, Unknown x) => bind (x, t)
  | _ => raise Mismatch

and bind (cell as ref (Free {level, ...}), t) = (occurs (cell, level) t; cell := Link t)
  | bind (ref (Link a), b) = unify (a, b)

fun generalise level t =
  case prune t of
    Con (c, arguments) => Con (c, map (generalise level) arguments)
  | t as Unknown (ref (Free {id, level = own})) => if own > level then Bound id else t
  | t => t

fun instantiate level scheme =
  let
    val seen = ref []
    fun copy (Con (c, arguments)) = Con (c, map copy arguments)
      | copy (Bound id) =
          (case List.find (fn (other, _) => other = id) (!seen) of
             SOME (_, t) => t
           | NONE => let val t = fresh level in seen := (id, t) :: !seen; t end)
      | copy t = t
  in
    copy scheme
  end

fun lookup (x : string) ((y, t) :: rest) = if x = y then t else lookup x rest
  | lookup _ [] = raise Mismatch

fun infer (env, level) term =
  case term of
    Var x => instantiate level (lookup x env)
  | Lit _ => int
  | Lam (x, body) => let val a = fresh level in a --> infer ((x, a) :: env, level) body end
  | App (f, a) =>
      let val result = fresh level
      in unify (infer (env, level) f, infer (env, level) a --> result); result end
  | Let (x, bound, body) => infer ((x, generalise level (infer (env, level + 1) bound)) :: env, level) body

fun size t = case prune t of Con (_, arguments) => foldl (fn (t, n) => n + size t) 1 arguments | _ => 1

fun call (f, arguments) = foldl (fn (a, f) => App (f, a)) (Var f) arguments
fun lambda (names, body) = foldr Lam body names
fun name i = "f" ^ Int.toString i

(* Each definition builds on the one before, and some of them double its type. *)
fun definition i =
  let val previous = Var (name (i - 1))
  in
    case i mod 8 of
      0 => Lam ("x", call ("pair", [App (previous, Var "x"), App (previous, Lit i)]))
    | 3 => call ("compose", [Lam ("y", Var "y"), previous])
    | 5 => Lam ("x", call ("first", [call ("pair", [App (previous, Var "x"), Var "compose"])]))
    | _ => Lam ("x", Let ("y", App (previous, Var "x"), Var "y"))
  end

fun program count =
  foldr (fn ((x, bound), body) => Let (x, bound, body)) (Var (name count))
    ([ ("compose", lambda (["f", "g", "x"], call ("f", [call ("g", [Var "x"])]))), (name 0, Lam ("x", Var "x")) ]
     @ List.tabulate (count, fn i => (name (i + 1), definition (i + 1))))

val basis =
  let val (a, b) = (Bound ~1, Bound ~2)
  in [("pair", a --> b --> Con ("*", [a, b])), ("first", Con ("*", [a, b]) --> a)] end

fun round i = size (infer (basis, 0) (program (30 + i mod 30)))

val () = print (Int.toString (foldl op+ 0 (List.tabulate (1500, round))) ^ "\n")
