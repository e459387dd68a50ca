(* Products, quotients and remainders of every sign, on both sides of the lengths at which the method changes. *)
val magnitudes =
  List.concat (map (fn bits => let val top = IntInf.<< (1, Word.fromInt bits) in [top - 1, top, top div 7 * 5] end)
                   [3, 63, 64, 128, 200, 1536, 1600, 3200, 5000])
val numbers = magnitudes @ map ~ magnitudes
fun digest operation =
  foldl (fn (a, sum) => foldl (fn (b, sum) => (sum * 31 + operation (a, b)) mod 1000000007) sum numbers) 0 numbers
val () =
  app (fn operation => print (IntInf.toString (digest operation) ^ "\n"))
      [IntInf.*, IntInf.div, IntInf.mod, IntInf.quot, IntInf.rem]
