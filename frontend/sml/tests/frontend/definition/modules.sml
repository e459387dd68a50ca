(* Section 5 of the Definition. *)
(* accepted: a signature narrows a scheme *) structure S : sig val f : int -> int val g : 'a * 'a -> 'a * 'a end = struct fun f x = x fun g (x, y) = (y, x) end val _ = (S.f 1, S.g ("", ""))
(* accepted: a constructor or an operator as a value *) structure S : sig type t val A : int -> t val E : exn val + : word * word -> word end = struct datatype t = A of int exception E val op + = op + : word * word -> word end val A = S.A fun f E = S.+ (0w1, 0w2)
(* accepted: a signature determines an expansive binding *) structure S : sig val r : int list ref end = struct val r = ref [] end
(* accepted: transparent types show *) structure S : sig type t val x : t end = struct type t = int val x = 1 end val _ = S.x + 1
(* accepted: opaque datatypes keep their constructors *) structure S :> sig type 'a u datatype 'a t = B | A of 'a u val u : 'a -> 'a u end = struct type 'a u = 'a * int datatype 'a t = A of 'a u | B fun u x = (x, 1) end fun f (S.A _) = 1 | f S.B = 2 val _ = f (S.A (S.u ""))
(* accepted: an opaque function type *) structure S :> sig type t val c : t val run : t -> int option end = struct type t = int -> int option val c = SOME fun run f = f 1 end val _ = S.run S.c
(* accepted: where type *) signature S = sig type 'a t val x : int t end structure A :> S where type 'a t = 'a list = struct type 'a t = 'a list val x = [1] end val _ = hd A.x + 1
(* accepted: sharing *) functor F (structure A : sig type t val x : t end structure B : sig type t val f : t -> t end sharing A = B) = struct val _ = B.f A.x end
(* accepted: sharing spreads equality *) functor F (type t eqtype u sharing type t = u datatype d = D of t) = struct fun f (x : d) = x = x end
(* accepted: each use of a signature is new *) signature S = sig type t end structure X : sig structure A : S structure B : S end = struct structure A = struct type t = int end structure B = struct type t = real end end
(* accepted: a functor sees the basis of its declaration *) val x = 1 functor F () = struct val y = x + 1 end val x = "" structure A = F ()
(* accepted: a functor's result shows its argument's types *) functor F (X : sig type t val x : t end) = struct val y = X.x end structure A = F (type t = int val x = 1) val _ = A.y + 1
(* accepted: a parameter's variable stays one *) functor F (type t val A : t) = struct fun f A = A + 1 end structure S = F (datatype t = A)
(* accepted: let in a structure *) structure S = let datatype t = T in struct val x = T end end val _ = S.x
