module Main (main) where

append :: [a] -> [a] -> [a]
append [] b = b
append (h : t) b = h : append t b

bind :: [a] -> (a -> [b]) -> [b]
bind [] _ = []
bind (h : t) f = append (f h) (bind t f)

range :: Int -> Int -> [Int]
range a b = if a > b then [] else a : range (a + 1) b

count :: [a] -> Int -> Int
count [] total = total
count (_ : t) total = count t (total + 1)

safe :: Int -> Int -> [Int] -> Bool
safe _ _ [] = True
safe column distance (other : rest) =
  other /= column && other - column /= distance && column - other /= distance && safe column (distance + 1) rest

boards :: Int -> Int -> [[Int]]
boards size rows
  | rows == 0 = [[]]
  | otherwise =
      bind (boards size (rows - 1)) $ \placed ->
        bind (range 1 size) $ \column -> if safe column 1 placed then [column : placed] else []

main :: IO ()
main = print (count (boards 12 12) 0)
