(* Groups of functions that call each other, in and out of tail position, entered at several points. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")
fun bools l = print (String.concatWith " " (map Bool.toString l) ^ "\n")

fun even 0 = true | even n = odd (n - 1)
and odd 0 = false | odd n = even (n - 1)
val () = bools [even 100001, odd 100001]
fun scan text =
  let
    fun at i = if i < size text then SOME (String.sub (text, i)) else NONE
    fun space (i, found) =
      case at i of NONE => rev found | SOME #" " => space (i + 1, found) | SOME #"-" => minus (i + 1, found)
                                      | SOME _ => digits (i, 1, 0, found)
    and minus (i, found) = if at i = SOME #"-" then space (i + 1, found) else digits (i, ~1, 0, found)
    and digits (i, sign, n, found) =
      case Option.mapPartial (Option.filter Char.isDigit) (at i) of
        SOME c => digits (i + 1, sign, 10 * n + ord c - 48, found)
      | NONE => space (i, sign * n :: found)
  in
    if size text mod 2 = 0 then space (0, []) else minus (0, [])
  end
val () = app (ints o scan) ["12 -34 --5", "7 8"]
fun female 0 = 1 | female n = n - male (female (n - 1))
and male 0 = 0 | male n = n - female (male (n - 1))
val () = ints (List.tabulate (10, female) @ List.tabulate (10, male))
fun players (a, b) =
  let
    fun ping 0 = (a, pong) | ping n = (#1 (ping (n - 1)) + pong (n - 1), pong)
    and pong 0 = b | pong n = 2 * #1 (ping (n - 1))
  in
    ping
  end
val (score, again) = players (3, 5) 4
val () = ints [score, again 3, #1 (players (1, 0) 4)]
