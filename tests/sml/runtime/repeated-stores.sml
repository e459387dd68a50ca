(* Slots that turn young again and again without an allocation between fill the remembered set with repeats. *)
val cells : int list array = Array.array (50, [])
val ballast = List.tabulate (50, fn i => [i])

fun toggle (_, 0) = ()
  | toggle (young, n) =
      (Array.update (cells, n mod 50, []); Array.update (cells, n mod 50, young); toggle (young, n - 1))
val () = toggle ([length ballast, 1], 30000)

val more = map (fn l => 1 :: l) ballast
val () = print (Int.toString (Array.foldl (fn (l, total) => foldl op+ total l) (length more) cells) ^ "\n")
