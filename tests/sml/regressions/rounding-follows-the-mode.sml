(* Each operation that rounds does so in the mode that holds where it is written: none is shared, or moved into a branch. *)
val one = real (1 + length (CommandLine.arguments ()))
fun down () = IEEEReal.setRoundingMode IEEEReal.TO_NEGINF
fun up () = IEEEReal.setRoundingMode IEEEReal.TO_POSINF
fun nearest () = IEEEReal.setRoundingMode IEEEReal.TO_NEAREST
fun report (name, low, high) = (nearest (); print (name ^ (if low < high then " differs\n" else " is the same\n")))
fun both (name, operation) = report (name, (down (); operation one), (up (); operation one))
fun single x = Real32.fromLarge IEEEReal.TO_NEAREST x

val () = both ("add", fn x => x + 1E~30)
val () = both ("subtract", fn x => x - 1E~30)
val () = both ("multiply", fn x => (x + 0.5) * 0.1)
val () = both ("divide", fn x => x / 3.0)
val () = both ("constant", fn _ => 1.0 / 3.0)
val () = both ("sqrt", fn x => Math.sqrt (x + x))
val () = both ("real", fn x => real (floor x + 9007199254740992))
val () = both ("*+", fn x => Real.*+ (x, x, 1E~30))
val () = both ("single", fn x => Real32.toLarge (Real32./ (single x, single 3.0)))
val () = both ("realRound", fn x => Real.realRound (x + 1.5))
val () = both ("realFloor", fn x => Real.realFloor (x + 1.5))

fun sunk x =
  let val low = (down (); x / 3.0)
  in up (); if x > 0.0 then report ("sunk", low, x / 3.0) else () end
val () = sunk one

fun thirds [] = []
  | thirds (x :: rest) = let val later = thirds rest in x / 3.0 :: (up (); later) end
val () = case (down (); thirds [one, one]) of [high, low] => report ("recursion", low, high) | _ => ()
