(* Overflow is raised at the very edges of int, whether or not the operands are known, and results are used. *)
fun say s = print (s ^ "\n")

val (top, bottom) = (valOf Int.maxInt, valOf Int.minInt)
val hidden = ref (fn n : int => n)
val () = hidden := (fn n => hd (rev [0, n]))
fun outcome f =
  (case f () of n => if n > top - 9 then "top-" ^ Int.toString (top - n)
                     else if n < bottom + 9 then "bottom+" ^ Int.toString (n - bottom) else Int.toString n)
  handle Overflow => "overflow" | Div => "div"
fun row fs = say (String.concatWith " " (map outcome fs))
fun edges v =
  ( row [fn () => v top + 1, fn () => v top + 0, fn () => v bottom + ~1, fn () => v bottom + v top]
  ; row [fn () => v bottom - 1, fn () => 0 - v bottom, fn () => ~1 - v bottom, fn () => v top - ~1]
  ; row [fn () => ~(v bottom), fn () => abs (v bottom), fn () => ~(v top), fn () => abs (v bottom + 1)]
  ; row [fn () => v bottom * ~1, fn () => v top * ~1, fn () => (v top div 2 + 1) * 2, fn () => v bottom div 2 * 2]
  ; row [fn () => v bottom div v ~1, fn () => v bottom mod v ~1, fn () => v 0 div v 0, fn () => v 1 mod 0]
  ; row [fn () => v top + 1 - 1, fn () => (v top + 1) * 0, fn () => (ignore (v top + 1); 0), fn () => #1 (0,
    v 1 div 0)] )
val () = (edges (fn n => n); edges (!hidden))
fun upTo (i, last, turns) = if i <= last then upTo (i + 1, last, turns + 1) else turns
fun below (i, last, step, turns) = if i < last then below (i + step, last, step, turns + 1) else turns
fun downTo (i, last, turns) = if i >= last then downTo (i - 1, last, turns + 1) else turns
val () = row [ fn () => upTo (top - 3, top, 0), fn () => upTo (top - 3, top - 1, 0), fn () => below (top - 4, top, 2, 0)
             , fn () => below (top - 3, top, 2, 0), fn () => downTo (bottom + 3, bottom, 0) ]
fun guarded n = if n < 0 then ~n else if n > 0 then n - 1 + 2 else 0
val () = row (map (fn n => fn () => guarded (!hidden n)) [bottom, bottom + 1, top - 1, top])
