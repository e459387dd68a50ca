fun line parts = print (String.concatWith " " parts ^ "\n")
val show = IntInf.toString
val two64 = IntInf.pow (2, 64)

(* Numbers at the edges of one, two and several limbs. *)
val edges =
  List.concat (map (fn n => [n, ~n]) [0, 1, 7, two64 div 2 - 1, two64 div 2, two64 - 1, two64 * two64,
                                      IntInf.pow (two64, 9) - 1, IntInf.pow (3, 360)])

fun lawful (a, b) =
  a + b - b = a andalso (a + b) * (a - b) = a * a - b * b andalso (a < b) = (IntInf.sign (b - a) = 1)
  andalso IntInf.andb (a, b) + IntInf.orb (a, b) = a + b andalso IntInf.xorb (IntInf.xorb (a, b), b) = a
  andalso (b = 0 orelse (a div b * b + a mod b = a andalso IntInf.quot (a, b) * b + IntInf.rem (a, b) = a
                         andalso IntInf.divMod (a * b, b) = (a, 0) andalso abs (a mod b) < abs b
                           andalso a mod b * b >= 0))

val () = app (fn a => app (fn b => if lawful (a, b) then () else line ["wrong:", show a, show b]) edges) edges
val () = line [Bool.toString (List.all (fn n => IntInf.fromString (show n) = SOME n) edges)]
val () = line (map show [IntInf.pow (3, 50), ~ (IntInf.pow (3, 50)) div IntInf.pow (2, 70), IntInf.pow (~1, ~3),
                         IntInf.pow (2, ~1), IntInf.notb two64])
val () = line (map show [IntInf.<< (~3, 0w62), IntInf.~>> (~ two64 - 1, 0w64), IntInf.~>> (~ two64, 0w999),
                         valOf (StringCvt.scanString (IntInf.scan StringCvt.HEX) "-0x1FFFFFFFFFFFFFFFF")])
val () = line [IntInf.fmt StringCvt.HEX (two64 * ~171), Int.toString (IntInf.log2 two64),
               Int.toString (IntInf.log2 (two64 - 1)), Int.toString (IntInf.log2 1)]
val () = line (map (fn f => show (f ()) handle e => exnName e)
                   [fn () => two64 div 0, fn () => IntInf.pow (0, ~1), fn () => Int.toLarge (IntInf.log2 0),
                    fn () => Int.toLarge (Int.fromLarge two64),
                    fn () => IntInf.<< (1, 0wxFFFFFFFFFFFF)])
