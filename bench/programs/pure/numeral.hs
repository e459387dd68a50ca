-- Normalisation by evaluation with higher-order abstract syntax. Variables are de Bruijn levels.
-- flags: -with-rtsopts=-A256m
module Main (main) where

data Value = Var !Int | App Value Value | Lam (Value -> Value)

data Term = TVar !Int | TApp !Term !Term | TLam !Term

infixl 9 %

(%) :: Value -> Value -> Value
Lam body % a = body a
f % a = App f a

quote :: Int -> Value -> Term
quote _ (Var x) = TVar x
quote level (App f a) = TApp (quote level f) (quote level a)
quote level (Lam body) = TLam (quote (level + 1) (body (Var level)))

church :: Int -> Value
church n = Lam $ \f -> Lam $ \x -> let go i = if i == 0 then x else f % go (i - 1) in go n

mul :: Value
mul = Lam $ \m -> Lam $ \n -> Lam $ \f -> m % (n % f)

decode :: Int -> Term -> Int
decode total (TLam t) = decode total t
decode total (TApp _ t) = decode (total + 1) t
decode total (TVar _) = total

main :: IO ()
main = print (decode 0 (quote 0 (mul % ten % (mul % hundred % (mul % hundred % hundred)))))
  where
    ten = church 10
    hundred = mul % ten % ten
