(* flags: --max-heap 48M *)
(* However a top-level variable was reached, it is freed once nothing can use it. Each part would need over 100 MB. *)
datatype stream = Cons of int * stream Lazy.susp
fun from n = Cons (n, Lazy.delay (fn () => from (n + 1)))
fun nth (Cons (x, _), 0) = x
  | nth (Cons (_, rest), n) = nth (Lazy.force rest, n - 1)
val zero = length (CommandLine.arguments ())
val far = 4000000
fun show n = print (Int.toString n ^ "\n")

(* Through a function that is not called again. *)
val first = from zero
fun peek i = nth (first, i)
val () = List.app (fn i => show (peek i)) [1, 2]
val () = show (nth (first, far))

(* Inside the last call of a function. *)
val second = from zero
fun main () = (show (nth (second, 3)); show (nth (second, far)))
val () = main ()

(* In a structure, a record and a reference. *)
structure Held = struct val all = {stream = ref (from zero), name = "third"} end
fun third () = !(#stream Held.all)
val () = show (nth (third (), far))

(* A queue whose cells are linked by references. *)
datatype cell = Cell of int * cell option ref
val head : cell option ref = ref NONE
fun extend (_, 0) = ()
  | extend (last, n) = let val next = ref NONE in last := SOME (Cell (n, next)); extend (next, n - 1) end
fun fill () = extend (head, far)
val () = fill ()

(* Large values that only declarations mention. *)
val a = Array.array (2000000, zero + 1)
val () = show (Array.foldl op+ 0 a)
val b = Array.array (2000000, zero + 2)
val () = show (Array.foldl op+ 0 b)
val (c, size) = (Array.array (2000000, zero + 3), 2000000)
val () = show (Array.foldl op+ 0 c)
val d = Array.array (size, zero + 4)
val () = show (Array.foldl op+ 0 d)

(* And those that functions mention, even inside the last call. *)
val e = Array.array (size, zero + 5)
fun total () = Array.foldl op+ 0 e
fun fresh n = Array.foldl op+ 0 (Array.array (size, n))
val f = Array.array (size, zero + 6)
fun finish () = (List.app (fn () => show (total () + Array.sub (f, 0))) [()]; show (fresh 7))
val () = finish ()

(* What a closure still holds stays. *)
val kept = let val s = from zero in ref (fn () => nth (s, 5)) end
val fourth = from zero
val () = kept := (fn () => nth (fourth, 7))
val () = show (nth (from zero, far))
val () = show (!kept ())
