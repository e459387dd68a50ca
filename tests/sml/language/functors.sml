(* A functor's body is evaluated at each application, at its argument's types. *)
fun say s = print (s ^ "\n")

signature MONOID = sig type t val zero : t val add : t * t -> t val show : t -> string end
functor Total (M : MONOID) =
struct
  val () = print "applied "
  val total = ref M.zero
  fun note x = total := M.add (!total, x)
  fun report () = say (M.show (!total))
end
functor Product (structure A : MONOID and B : MONOID) : MONOID =
struct
  type t = A.t * B.t
  val zero = (A.zero, B.zero)
  fun add ((a, b), (c, d)) = (A.add (a, c), B.add (b, d))
  fun show (a, b) = A.show a ^ "," ^ B.show b
end
structure Sum = struct type t = real val zero = 0.0 val add = Real.+ val show = Int.toString o floor end
structure Text = struct type t = string val zero = "" val add = op^ fun show s = s end
structure First = Total (Sum) and Second = Total (Sum)
structure Both = Total (Product (structure A = Text structure B = Product (structure A = Sum structure B = Text)))
val () = (First.note 1.5; First.note 2.5; Second.note 9.0; app Both.note [("a", (1.0, "b")), ("c", (2.0, "d"))])
val () = (First.report (); Second.report (); Both.report ())
functor Chain (structure In : sig type t val value : t end
               structure Out : sig type t val use : t -> string end
               sharing type In.t = Out.t) =
  let val result = Out.use In.value in struct val result = result ^ "!" end end
structure Chained = Chain (structure In = struct type t = int list val value = [1, 2] end
                           structure Out = struct type t = int list val use = Int.toString o length end)
val () = say Chained.result
val scope = "where it was declared"
functor Match (datatype 'a t = None | One of 'a
  | Two of 'a * 'a exception Bad of string val apply : ('a -> 'b) -> 'a -> 'b) =
struct
  fun first None = raise Bad scope | first (One x) = x | first (Two pair) = apply #1 pair
end
val scope = "where it was applied"
datatype 'a few = Two of 'a * 'a | None | One of 'a
structure Matched = Match (datatype t = datatype few exception Bad = Fail fun apply f x = f x)
val () = app (fn few => say (Matched.first few handle Fail why => why)) [Two ("a", "b"), One "c", None]
