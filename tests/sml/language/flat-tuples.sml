(* Wide and nested tuples of mixed fields, stored in arrays, vectors, references and constructors. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

type wide = (int * real) * string * (char * (Word8.word * int list) * unit) * {flag : bool, scale : real} * int option
fun make n : wide =
  ((n, real n / 2.0), Int.toString n, (chr (97 + n), (Word8.fromInt (250 + n), [n, n]), ()),
   {flag = n mod 2 = 0, scale = ~(real n)}, if n mod 3 = 0 then NONE else SOME n)
fun show (((a, b), s, (c, (w, l), ()), {flag, scale}, option) : wide) =
  (print (s ^ str c ^ (if flag then "+ " else "- "));
   ints (a :: floor (b * 2.0) :: Word8.toInt w :: floor scale :: getOpt (option, 0) :: l))
val array = Array.tabulate (8, make)
val before' = Array.sub (array, 2)
val () = Array.update (array, 2, make 20)
val frozen = Array.vector array
val () = Array.copyVec {src = vector [make 9, make 10], dst = array, di = 1}
val () = app show [before', Vector.sub (frozen, 2), Array.sub (array, 2), Array.sub (array, 3)]
val cell = ref (make 4)
val old = !cell
val () = cell := make 7
val () = app show [old, !cell]
datatype holder = Nothing | One of wide | Two of wide * holder * wide
fun walk Nothing = () | walk (One w) = show w | walk (Two (v, h, w)) = (show v; walk h; show w)
val () = walk (Two (make 11, Two (make 12, One (make 13), make 14), make 15))
val bytes = Array.tabulate (5, fn i => (Word8.fromInt i, chr (65 + i), i mod 2 = 0))
val () = Array.update (bytes, 2, (0w255, #"z", false))
val () = ints (Array.foldr (fn ((w, c, b), l) => Word8.toInt w :: ord c :: (if b then 1 else 0) :: l) [] bytes)
val nothings = Array.array (3, ((), ()))
val () = ints [Array.length nothings, (Array.sub (nothings, 3); 0) handle Subscript => ~1]
