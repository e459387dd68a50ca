module Main (main) where

steps :: Int -> Int -> Int
steps n count
  | n == 1 = count
  | n `mod` 2 == 0 = steps (n `div` 2) (count + 1)
  | otherwise = steps (3 * n + 1) (count + 1)

longest :: Int -> Int -> Int
longest n best = if n == 0 then best else let here = steps n 0 in longest (n - 1) (if here > best then here else best)

main :: IO ()
main = print (longest 1000000 0)
