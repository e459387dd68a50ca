(* Closures hold the values of their own making: many of them, one for each turn of a loop, and shared cells. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

fun capture n =
  let
    val (a, b, c, d, e, f, g, h) = (n, n + 1, n + 2, n + 3, n + 4, n + 5, n + 6, n + 7)
    val (p, q, r, s) = (real a, real b / 2.0, real c / 4.0, real d / 8.0)
    val (t, u, v, w) = (Int.toString e, [f, g], SOME h, Word8.fromInt (n * 100))
  in
    fn x => fn y => [a * x, b * y, c, d, e, f, g, h, floor (8.0 * (p + q + r + s)), size t, valOf v, Word8.toInt w] @ u
  end
val () = app (fn f => ints (f 3)) (map (fn n => capture n 2) [1, 7])
val made = ref []
val i = ref 0
val () = while !i < 4 do let val now = !i in made := (fn () => 10 * now + !i) :: !made; i := now + 1 end
val () = ints (map (fn f => f ()) (!made))
fun account balance =
  let val cell = ref balance
  in {deposit = fn n => cell := !cell + n, read = fn () => !cell} end
val (one, two) = (account 1, account 2)
val () = (#deposit one 10; #deposit two 20; #deposit one 100; ints [#read one (), #read two ()])
fun add3 a b c = 100 * a + 10 * b + c
val partial = map (add3 1) [2, 3]
val () = ints (List.concat (map (fn f => map f [4, 5]) partial))
fun iterate (0, f) = f 0
  | iterate (n, f) = iterate (n - 1, if n mod 2 = 0 then fn x => f (x + n) else fn x => 2 * f x)
val () = ints [iterate (6, fn x => x + 1)]
fun swapping (0, f, g) = f 1 - g 1 | swapping (n, f, g) = swapping (n - 1, g, f)
val () = ints (List.tabulate (3, fn n => swapping (n, fn x => x + n, fn x => x * 10)))
