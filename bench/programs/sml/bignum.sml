(* Big integers: digits of e by binary splitting, exact fractions, and Mersenne primes. *)
val big = IntInf.fromInt

fun digitSum n = CharVector.foldl (fn (c, total) => total + ord c - ord #"0") 0 (IntInf.toString n)

(* p / q is the sum of low! / k! for k above low, up to high. *)
fun series (low, high) : IntInf.int * IntInf.int =
  if high - low = 1 then (1, big high)
  else
    let
      val middle = (low + high) div 2
      val (p, q) = series (low, middle)
      val (r, s) = series (middle, high)
    in
      (p * s + r, q * s)
    end

fun digitsOfE count =
  let
    fun terms (n, digits) = if digits > real count then n + 2 else terms (n + 1, digits + Math.log10 (real n))
    val (p, q) = series (0, terms (1, 0.0))
  in
    (p + q) * IntInf.pow (10, count) div q
  end

structure Fraction =
struct
  type t = IntInf.int * IntInf.int

  fun gcd (a, 0 : IntInf.int) = IntInf.abs a
    | gcd (a, b) = gcd (b, IntInf.rem (a, b))

  fun make (n, d) : t = let val g = gcd (n, d) in (IntInf.quot (n, g), IntInf.quot (d, g)) end
  fun sub ((a, b) : t, (c, d) : t) = make (a * d - c * b, b * d)
  fun scale (k, (n, d) : t) = make (big k * n, d)
end

(* The Akiyama-Tanigawa triangle. *)
fun bernoulli n =
  let
    fun next (k, a :: (rest as b :: _)) = Fraction.scale (k, Fraction.sub (a, b)) :: next (k + 1, rest)
      | next _ = []
    fun reduce [last] = last
      | reduce row = reduce (next (1, row))
  in
    reduce (List.tabulate (n + 1, fn k => Fraction.make (1, big (k + 1))))
  end

(* The Lucas-Lehmer test, for an odd prime p. *)
fun isMersenne p =
  let
    val m = IntInf.pow (2, p) - 1
    fun loop (0, s) = s = 0
      | loop (n, s) = loop (n - 1, (s * s - 2) mod m)
  in
    loop (p - 2, 4)
  end

fun isPrime n =
  let fun from d = d * d > n orelse n mod d <> 0 andalso from (d + 1)
  in from 2 end

val () = print (Int.toString (digitSum (digitsOfE 4000)) ^ "\n")
val () = print (IntInf.toString (#2 (bernoulli 100)) ^ "\n")
val () =
  let val exponents = List.filter (fn p => isPrime p andalso isMersenne p) (List.tabulate (540, fn i => i + 3))
  in print (String.concatWith " " (map Int.toString exponents) ^ "\n") end
