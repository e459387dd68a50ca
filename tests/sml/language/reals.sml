(* Real arithmetic is IEEE's: no identity that fails for a NaN, an infinity or a negative zero is applied. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")
fun bools l = print (String.concatWith " " (map Bool.toString l) ^ "\n")

val hidden = ref 0.0
val () = hidden := real (length [])
fun facts zero =
  let val (nan, infinity, minus) = (zero / zero, 1.0 / zero, ~zero)
  in
    bools [nan < 1.0, nan >= 1.0, not (nan > 1.0), nan <= nan, Real.== (nan, nan), Real.!= (nan, nan)];
    bools (map Real.isNan [nan * 0.0, infinity * 0.0, infinity - infinity, infinity / infinity, infinity + 1.0]);
    bools (map (fn x => 1.0 / x < 0.0) [minus, minus + 0.0, minus - 0.0, 0.0 - zero, minus * 1.0, abs minus]);
    bools [Real.== (zero + 0.1 + 0.2 + 0.3, zero + 0.1 + (0.2 + 0.3)), Real.== ((zero + 49.0) / 49.0, 1.0)];
    ints (map (fn x => floor x handle Overflow => 1 | Domain => 2) [infinity, ~infinity, nan, zero + 1E19, zero - 0.5]);
    ints (List.concat (map (fn x => map (fn f => f (zero + x)) [floor, ceil, trunc, round]) [2.5, ~2.5, 3.5]))
  end
val () = (facts 0.0; facts (!hidden))
