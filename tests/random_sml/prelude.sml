val hash = ref 0w0
fun note n = hash := !hash * 0w1000003 + Word.fromInt n + 0w1
fun noteReal x =
  note (trunc (x * 64.0) handle Overflow => if x < 0.0 then ~1 else 1 | Domain => 2)
fun report () = print (Int.toString (Word.toIntX (!hash)) ^ "\n")
fun noteText s = CharVector.app (note o ord) s
fun few (a :: b :: c :: d :: _) = [a, b, c, d] | few short = short
fun clip s = if size s > 12 then substring (s, 3, 6) else s
fun twice f x = f (f x)
fun for (i, n, f) = if i < n then (f i : unit; for (i + 1, n, f)) else ()
fun hide x = hd (rev [x, x])
val jumps = ref 0
fun mayJump () = !jumps > 0 andalso (jumps := !jumps - 1; true)
exception Stop and Carry of int
fun noteExn e =
  note (case e of Overflow => 1 | Div => 2 | Subscript => 3 | Match => 4 | Bind => 5 | Stop => 6 | Carry n => n | _ => 7)
