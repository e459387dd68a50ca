module Main (main) where

import Prelude hiding (sum)

data Tree = Leaf Int | Node Tree Tree

build :: Int -> Int -> Tree
build depth seed
  | depth == 0 = Leaf (seed `mod` 1009 + 1)
  | otherwise = Node (build (depth - 1) (seed * 3 + 1)) (build (depth - 1) (seed + 7))

replace :: Tree -> Int -> (Tree, Int)
replace (Leaf n) m = (Leaf m, n)
replace (Node l r) m = let a = replace l m; b = replace r m in (Node (fst a) (fst b), min (snd a) (snd b))

repmin :: Tree -> Tree
repmin t = let result = replace t (snd result) in fst result

sum :: Tree -> Int
sum (Leaf n) = n
sum (Node l r) = sum l + sum r

rounds :: Int -> Int -> Int
rounds i total = if i == 0 then total else rounds (i - 1) (total + sum (repmin (build 10 i)))

main :: IO ()
main = print (rounds 3000 0)
