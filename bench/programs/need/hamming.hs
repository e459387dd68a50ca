module Main (main) where

data Stream = More Int Stream

scale :: Int -> Stream -> Stream
scale k (More n rest) = More (k * n) (scale k rest)

merge :: Stream -> Stream -> Stream
merge a@(More x xs) b@(More y ys)
  | x < y = More x (merge xs b)
  | y < x = More y (merge a ys)
  | otherwise = More x (merge xs ys)

hamming :: Int -> Stream
hamming first = let all' = More first (merge (scale 2 all') (merge (scale 3 all') (scale 5 all'))) in all'

nth :: Int -> Stream -> Int
nth i (More n rest) = if i == 0 then n else nth (i - 1) rest

rounds :: Int -> Int -> Int
rounds i total = if i == 0 then total else rounds (i - 1) (total + nth 3000 (hamming i) `mod` 1000003)

main :: IO ()
main = print (rounds 1300 0)
