(* Frames keep pointers, integers and reals apart while collections happen above them. *)
fun say s = print (s ^ "\n")
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

fun churn n = Array.length (Array.array (20000, n))
fun descend 0 = (churn 0; ([], 0.0, ""))
  | descend n =
      let
        val (mine, x, s, lookalike) = ([n], real n / 2.0, Int.toString n, n * 4096)
        val (l, y, t) = (if n mod 10 = 0 then churn n else 0; descend (n - 1))
      in
        if n mod 7 = 0 then churn n else 0;
        (if n mod 20 = 0 then lookalike :: mine @ l else l, x + y, if n < 4 then s ^ t else t)
      end
val (l, x, s) = descend 60
val () = (ints (floor x :: l); say s)
fun sum 0 = 0 | sum n = n + sum (n - 1)
val () = ints [sum 40000]
exception Found of int list
fun sink (0, l) = raise Found l | sink (n, l) = 1 + sink (n - 1, if n mod 25 = 0 then churn n :: l else l)
fun catcher kept = [sink (60, [])] handle Found l => (churn 0; kept @ l)
val () = ints (catcher (List.tabulate (3, fn i => i)))
