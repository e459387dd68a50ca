-- Normalisation by evaluation with higher-order abstract syntax. Variables are de Bruijn levels.
-- flags: -with-rtsopts=-A1g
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

leaf, node :: Value
leaf = Lam $ \l -> Lam $ \_ -> l
node = Lam $ \a -> Lam $ \b -> Lam $ \l -> Lam $ \n -> n % (a % l % n) % (b % l % n)

size :: Term -> Int
size (TVar _) = 1
size (TApp f a) = 1 + size f + size a
size (TLam t) = 1 + size t

main :: IO ()
main = print (size (quote 0 (church 22 % Lam (\t -> node % t % t) % leaf)))
