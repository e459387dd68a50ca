(* Symbolic: differentiates expressions several times over, simplifying as it goes. *)
datatype expr =
    Num of int
  | Var of string
  | Add of expr * expr
  | Mul of expr * expr
  | Pow of expr * int
  | Sin of expr
  | Cos of expr
  | Exp of expr
  | Log of expr

val modulus = 10007

fun add (Num 0, e) = e
  | add (e, Num 0) = e
  | add (Num a, Num b) = Num ((a + b) mod modulus)
  | add (e, n as Num _) = add (n, e)
  | add (Num a, Add (Num b, e)) = add (Num ((a + b) mod modulus), e)
  | add (Add (a, b), c) = add (a, add (b, c))
  | add (a, b) = if a = b then mul (Num 2, a) else Add (a, b)

and mul (Num 0, _) = Num 0
  | mul (_, Num 0) = Num 0
  | mul (Num 1, e) = e
  | mul (e, Num 1) = e
  | mul (Num a, Num b) = Num (a * b mod modulus)
  | mul (e, n as Num _) = mul (n, e)
  | mul (Num a, Mul (Num b, e)) = mul (Num (a * b mod modulus), e)
  | mul (Mul (a, b), c) = mul (a, mul (b, c))
  | mul (a, b) = if a = b then pow (a, 2) else Mul (a, b)

and pow (_, 0) = Num 1
  | pow (e, 1) = e
  | pow (Pow (e, m), n) = pow (e, m * n)
  | pow (e, n) = Pow (e, n)

fun derive x =
  let
    fun d (Num _) = Num 0
      | d (Var y) = Num (if x = y then 1 else 0)
      | d (Add (a, b)) = add (d a, d b)
      | d (Mul (a, b)) = add (mul (d a, b), mul (a, d b))
      | d (Pow (e, n)) = mul (mul (Num n, pow (e, n - 1)), d e)
      | d (Sin e) = mul (Cos e, d e)
      | d (Cos e) = mul (mul (Num ~1, Sin e), d e)
      | d (Exp e) = mul (Exp e, d e)
      | d (Log e) = mul (pow (e, ~1), d e)
  in
    d
  end

fun size (Add (a, b)) = 1 + size a + size b
  | size (Mul (a, b)) = 1 + size a + size b
  | size (Pow (e, _)) = 1 + size e
  | size (Sin e) = 1 + size e
  | size (Cos e) = 1 + size e
  | size (Exp e) = 1 + size e
  | size (Log e) = 1 + size e
  | size _ = 1

fun subjects k =
  let val (x, y) = (Var "x", Var "y")
  in
    [ Mul (Sin (Mul (Num k, x)), Exp (Mul (x, y)))
    , Log (Add (Pow (x, 2), Mul (Num k, Cos (Mul (x, y)))))
    , Pow (Add (Sin x, Mul (y, Log (Add (Num k, x)))), 5) ]
  end

fun round k =
  let fun mixed e = foldl (fn (x, e) => derive x e) e ["x", "y", "x", "x", "y", "x", "x"]
  in foldl op+ 0 (map (size o mixed) (subjects k)) end

val () = print (Int.toString (foldl op+ 0 (List.tabulate (300, round))) ^ "\n")
