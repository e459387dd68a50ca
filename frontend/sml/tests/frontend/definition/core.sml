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
