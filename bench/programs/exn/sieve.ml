type stream = More of int * stream Lazy.t

let rec from n = More (n, lazy (from (n + 1)))

let rec strike p (More (n, rest)) =
  if n mod p = 0 then strike p (Lazy.force rest) else More (n, lazy (strike p (Lazy.force rest)))

let rec sieve (More (p, rest)) = More (p, lazy (sieve (strike p (Lazy.force rest))))
let rec nth i (More (n, rest)) = if i = 0 then n else nth (i - 1) (Lazy.force rest)
let () = Printf.printf "%d\n" (nth 3000 (sieve (from 2)))
