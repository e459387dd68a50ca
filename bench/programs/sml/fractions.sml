(* Small values in IntInf: exact fractions, modular powers and a table of partitions, which seldom leave one word. *)
type fraction = IntInf.int * IntInf.int

fun gcd (a : IntInf.int, 0) = abs a
  | gcd (a, b) = gcd (b, a mod b)

fun reduced (n, d) : fraction = let val g = gcd (n, d) in (n div g, d div g) end
fun add ((a, b), (c, d)) = reduced (a * d + c * b, b * d)
fun multiply ((a, b), (c, d)) = reduced (a * c, b * d)

fun series n =
  let
    fun term k = multiply ((1, IntInf.fromInt k), (1, IntInf.fromInt (k + 1)))
    fun sum (k, total) = if k > n then total else sum (k + 1, add (total, term k))
  in
    sum (1, (0, 1))
  end

fun power (_, 0, _) : IntInf.int = 1
  | power (base, exponent : IntInf.int, modulus) =
      let val half = power (base * base mod modulus, exponent div 2, modulus)
      in if exponent mod 2 = 0 then half else base * half mod modulus end

fun probablePrimes (n, limit, count) =
  if n > limit then count else probablePrimes (n + 2, limit, if power (2, n - 1, n) = 1 then count + 1 else count)

fun partitions n =
  let
    val ways = Array.tabulate (n + 1, fn 0 => 1 : IntInf.int | _ => 0)
    fun allow part =
      Array.modifyi (fn (i, count) => if i < part then count else (count + Array.sub (ways, i - part)) mod 1000000007)
        ways
  in
    List.app allow (List.tabulate (n, fn i => i + 1));
    Array.sub (ways, n)
  end

val () =
  List.app (fn n => print (IntInf.toString n ^ "\n"))
    [foldl (fn (n, sum) => sum + #1 (series n)) 0 (List.tabulate (1500, fn n => n)), probablePrimes (3, 900000, 0),
     partitions 4000]
