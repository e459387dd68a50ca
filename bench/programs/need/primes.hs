module Main (main) where

import Prelude hiding (filter)

from :: Int -> [Int]
from n = n : from (n + 1)

filter :: (Int -> Bool) -> [Int] -> [Int]
filter _ [] = []
filter keep (n : rest) = if keep n then n : filter keep rest else filter keep rest

sieve :: [Int] -> [Int]
sieve [] = []
sieve (p : rest) = p : sieve (filter (\n -> n `mod` p /= 0) rest)

nth :: Int -> [Int] -> Int
nth _ [] = 0
nth i (n : rest) = if i == 0 then n else nth (i - 1) rest

main :: IO ()
main = print (nth 5500 (sieve (from 2)))
