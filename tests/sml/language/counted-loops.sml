(* Loops that end on equality lose their checks only if the counter cannot pass the limit. *)
val none = length (CommandLine.arguments ())
val items = Array.tabulate (5 + none, fn i => i + 1)
fun show f = print ((Int.toString (f ()) handle Subscript => "Subscript" | Overflow => "Overflow") ^ "\n")

fun sum next start () =
  let fun loop (i, total) = if i = Array.length items then total else loop (next i, total + Array.sub (items, i))
  in loop (start, 0) end

val () = show (sum (fn i => i + 1) 0)
val () = show (sum (fn i => i + 1) 6)
val () = show (sum (fn i => i + 2) 0)
val () = show (sum (fn i => i - 1) 0)

(* The loop goes on past equality. *)
val () = show (fn () =>
  let fun loop (i, total) = if i = Array.length items then loop (i + 1, total) else loop (i + 1, total + Array.sub (items, i))
  in loop (0, 0) end)

(* The limit moves. *)
val () = show (fn () =>
  let fun loop (i, a) = if i = Array.length a then 0 else (ignore (Array.sub (a, i)); loop (i + 1, if i = 3 then Array.array (2, 0) else a))
  in loop (0, items) end)

fun down start () = let fun loop (n, turns) = if n = 0 then turns else loop (n - 1, turns + 1) in loop (start, 0) end
val () = show (down (Array.length items))
val () = show (down (valOf Int.minInt + 3 + none))
