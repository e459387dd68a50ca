(* Division by a constant agrees with division by a variable, in both roundings and at both signs. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")
fun bools l = print (String.concatWith " " (map Bool.toString l) ^ "\n")

val (top, bottom) = (valOf Int.maxInt, valOf Int.minInt)
val numbers = [0, 1, ~1, 6, 7, 8, ~6, ~7, ~8, 999, ~1000, 1000003, top, top - 1, bottom + 1, bottom]
fun all d n = (n div d, n mod d, Int.quot (n, d), Int.rem (n, d))
fun exact d n =
  let val (n, d) = (Int.toLarge n, Int.toLarge d)
  in (Int.fromLarge (n div d), Int.fromLarge (n mod d), Int.fromLarge (IntInf.quot (n, d)),
    Int.fromLarge (IntInf.rem (n, d))) end
fun agrees (d, f) = List.all (fn n => f n = exact d n) numbers
val () = bools (map agrees
  [ (1, fn n => all 1 n), (2, fn n => all 2 n), (3, fn n => all 3 n), (7, fn n => all 7 n), (8, fn n => all 8 n)
  , (~2, fn n => all ~2 n), (~7, fn n => all ~7 n), (1000003, fn n => all 1000003 n), (top, fn n => all top n) ])
val () = app (fn (n, d) => case all d n of (a, b, c, e) => ints [a, b, c, e]) [(7, 2), (~7, 2), (7, ~2), (~7, ~2)]
