(* Section 4 of the Definition, and its Appendix E. *)
(* accepted: values are generalised *) val (f, {g}, [l], SOME n) = (fn x => x, {g = #1 : 'a * 'a -> 'a}, [[]], SOME NONE) val _ = (f 1, f "", 1 :: l, "" :: l)
(* accepted: a second name keeps its scheme *) fun id x = x val same = id val pair = SOME val _ = (same 1, same "", pair 1, pair "")
(* accepted: later text determines an expansive binding *) val r = ref []; val () = r := [1]
(* accepted: each binding of a val is closed on its own *) val 'a f = fn (x : 'a) => x and n = let exception E of 'a in 1 end
(* accepted: a group shares its parameters *) fun f x = (g []; x) and g y = y val _ = (f 1, f "")
(* accepted: implicit type variables are scoped outermost *) fun f (x : 'a) = let val y : 'a = x in y end
(* accepted: an inner declaration scopes its own *) val _ = let val id : 'a -> 'a = fn x => x in id id end
(* accepted: a datatype with an outer variable *) fun f (x : 'a) = let datatype 'b t = T of 'a * 'b in case T (x, 1) of T (y, _) => y end val _ = (f 1, f "")
(* accepted: flexible records are polymorphic in their other fields *) val _ = let fun get r = #a r in (get {a = 1, b = ""}, get {a = "", b = 1.0}) end
(* accepted: flexible records merge *) fun f r = (#b r + #a r, r = {a = 1, b = 2, c = ""})
(* accepted: overloading is determined by later text *) fun double x = x + x val y = double 2.5
(* accepted: overloading defaults *) fun f (x, y) = x < y; val _ = f (1, 2); fun g x = x / x; val _ = g 1.0; val w = 0w1; val _ = w : word
(* accepted: every fixed size has constants *) val _ = (127 : Int8.int, ~16 + 1 : Int5.int, 0w31 * 0w2 : Word5.word, 0wxFFFFFFFFFFFFFFFF)
(* accepted: references and arrays always admit equality *) fun f (x : real ref, y : (int -> int) array) = x = x andalso y = y
(* accepted: equality is maximised *) datatype 'a t = A of 'a u and 'a u = B of 'a t | C of 'a val _ = C 1 = C 2
(* accepted: withtype sees the datatypes *) datatype t = A of u withtype u = t list val _ = A [A []]
(* accepted: replication *) datatype b = datatype bool datatype r = datatype ref datatype i = datatype int val ref (x : b) = ref true
(* accepted: abstype *) abstype t = T with val t = T val same = T = T end datatype u = T
(* accepted: val rec makes a variable of a constructor *) datatype t = F val rec F = fn x => x val _ = F 1
(* accepted: a phantom abbreviation *) type 'a t = int fun f (x : 'a t) = x val y : string t = f 1
(* accepted: lazy bindings *) val rec lazy x : int = y + 1 and lazy y = f 1 and f = fn n => n
(* refused: wrong type *) val r = ref [] val _ = (r := [1]; r := [""])
(* refused: wrong type *) fun id x = x val f = id id val _ = (f 1, f "")
(* refused: wrong type *) val some = SOME val n = some [] val _ = (n = SOME [1], n = SOME [""])
(* refused: wrong type *) val rec lazy l = [] val _ = (1 :: l, "" :: l)
(* refused: wrong type *) fun f g = (g 1, g "")
(* refused: contain itself *) fun f x = f (x, x)
(* refused: contain itself *) fun f r = #a r r
(* refused: contain itself *) fun f r = if true then r else #a r
(* refused: cannot be generalised *) val r : 'a list ref = ref []
(* refused: outside its scope *) fun f x = let val y : 'a = x in y end
(* refused: agrees only with itself *) fun f (x : 'a) : int = x
(* refused: already in scope *) fun 'a f x = let val 'a y = 1 in x end
(* refused: unbound type variable *) exception E of 'a
(* refused: unbound type variable *) type t = 'a list
(* refused: leave the `let` *) val x = let datatype t = T in [T] end
(* refused: outside its scope *) fun f x = let datatype t = T in x = T end
(* refused: outside its scope *) val r = ref [] datatype t = T val _ = r := [T]
(* refused: two types named *) datatype t = T val a = T datatype t = T val _ = a = T
(* refused: cannot be compared *) val _ = (fn x => x) = (fn x => x)
(* refused: cannot be compared *) val _ = [1.0] <> []
(* refused: cannot be compared *) val _ = Div = Div
(* refused: cannot be compared *) fun f (x : 'a) = x = x
(* refused: cannot be compared *) datatype t = A of u and u = B of t | C of real fun f (x : t) = x = x
(* refused: cannot be compared *) abstype t = T with val t = T end val _ = t = t
(* refused: cannot be compared *) fun f (x, y) = x = y andalso x / y > x
(* refused: cannot be compared *) fun f r = r = r andalso #a r val _ = f {a = true, b = 1.0}
(* refused: cannot be compared *) datatype ''a t = T of ''a val _ = T 1.0
(* refused: unbound value `T` *) abstype t = T with end val _ = T
(* refused: fields is not known *) fun f {a, ...} = a
(* refused: fields is not known *) fun f r = #a r; val _ = f {a = 1}
(* refused: wrong type *) fun f r = #a r val _ = (f {a = 1}, f {a = 1, b = 2})
(* refused: with and without *) fun f r = #a r fun g r = (f r; #b r) val _ = f {a = 1}
(* refused: wrong type *) fun double x = x + x; val _ = double 1.0
(* refused: wrong type *) val _ = let fun double x = x + x in (double 1, double 1.0) end
(* refused: wrong type *) val _ = 1.0 div 2.0
(* refused: wrong type *) val _ = abs 0w1
(* refused: wrong type *) val _ = true < false
(* refused: wrong type *) val _ = Vector.fromList [1] < Vector.fromList [2]
(* refused: does not fit *) val _ = 9223372036854775808
(* refused: does not fit *) val _ = 0w256 : Word8.word
(* refused: does not fit *) fun f (16 : Int5.int) = ()
(* refused: does not fit *) val _ = 1e400
(* refused: does not fit *) val _ = 1e39 : Real32.real
(* refused: needs an argument *) fun f SOME = ()
(* refused: takes no argument *) fun f (NONE x) = ()
(* refused: is not a constructor *) fun f (not x) = ()
(* refused: is not a constructor *) fun f List.length = ()
(* refused: before `as` *) fun f (NONE as x) = ()
(* refused: is not an exception *) exception E = NONE
(* refused: only an exception *) val _ = raise 1
(* refused: match exceptions *) val _ = 1 handle NONE => 2
(* refused: takes 1 argument *) type t = list
(* refused: unbound value `x` *) val x = 1 and y = x
(* refused: unbound value `x` *) local val x = 1 in end val y = x
(* refused: unbound type `t` *) type t = int and u = t
(* refused: unbound structure `Prim` *) val _ = List.length val _ = Prim.succ
(* refused: unbound type `int8` *) type t = int8
