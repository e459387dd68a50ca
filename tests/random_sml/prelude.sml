fun noteReal x =
  if Real.isNan x then note 2
  else if not (Real.isFinite x) orelse Real.== (x, 0.0) then note (if Real.signBit x then ~1 else 1)
  else let val {man, exp} = Real.toManExp x in note exp; note (trunc (man * 9007199254740992.0)) end
fun noteText s = CharVector.app (note o ord) s
fun few (a :: b :: c :: d :: _) = [a, b, c, d] | few short = short
fun clip s = if size s > 12 then substring (s, 3, 6) else s
fun letter n = chr (97 + n mod 26)
fun twice f x = f (f x)
fun for (i, n, f) = if i < n then (f i : unit; for (i + 1, n, f)) else ()
fun hide x = hd (rev [x, x])
fun churn n = note (length (List.tabulate (n, SOME)))
val jumps = ref 0
fun mayJump () = !jumps > 0 andalso (jumps := !jumps - 1; true)
exception Stop and Carry of int
fun noteExn Overflow = noteOverflow ()
  | noteExn e = note (case e of Div => 2 | Subscript => 3 | Match => 4 | Bind => 5 | Stop => 6 | Carry n => n | _ => 7)
