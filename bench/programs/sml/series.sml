(* Lazy streams: power series modulo a prime, defined by their own equations. *)
datatype series = Term of int * series Lazy.susp

val modulus = 30011

fun head (Term (a, _)) = a
fun tail (Term (_, rest)) = Lazy.force rest
fun term (a, rest) = Term (a mod modulus, Lazy.delay rest)

(* The series that starts with `first` and goes on as `rest` makes of the whole. *)
fun knot (first, rest) =
  let
    val self = ref NONE
    val whole = term (first, fn () => rest (valOf (!self)))
  in
    self := SOME whole; whole
  end

fun constant a = term (a, fn () => knot (0, fn zeros => zeros))
fun add (f, g) = term (head f + head g, fn () => add (tail f, tail g))
fun scale (k, f) = term (k * head f, fn () => scale (k, tail f))
fun multiply (f, g) = term (head f * head g, fn () => add (scale (head f, tail g), multiply (tail f, g)))

fun power (_, 0) = 1
  | power (a, n) =
      let val half = power (a * a mod modulus, n div 2)
      in if n mod 2 = 0 then half else a * half mod modulus end

fun inverse a = power (a, modulus - 2)

(* The terms of the integral, after its constant. *)
fun integrate f =
  let fun from (n, f) = term (head f * inverse n, fn () => from (n + 1, tail f))
  in from (1, f) end

fun shift (0, f) = f ()
  | shift (n, f) = term (0, fn () => shift (n - 1, f))

fun drop (0, f) = f
  | drop (n, f) = drop (n - 1, tail f)

fun coefficient n f = head (drop (n, f))

fun catalan () = knot (1, fn c => multiply (c, c))
fun ternaryTrees () = knot (1, fn t => multiply (t, multiply (t, t)))
fun tangent () = knot (0, fn t => integrate (add (constant 1, multiply (t, t))))

(* Dividing by 1 - x^k admits parts of size k. *)
fun partitions largest =
  let
    fun admit (k, f) = knot (head f, fn p => add (tail f, shift (k - 1, fn () => p)))
  in
    foldl admit (constant 1) (List.tabulate (largest, fn i => i + 1))
  end

fun round n = map (coefficient n) [catalan (), ternaryTrees (), tangent (), partitions n]

val () =
  let val totals = foldl (ListPair.map op+) [0, 0, 0, 0] (List.tabulate (20, fn i => round (200 + i)))
  in print (String.concatWith " " (map Int.toString totals) ^ "\n") end
