(* Sections 2 and 3 of the Definition, and its Appendices A and B. *)
(* accepted: constants *) val _ = (0x1F, ~0x1f, 0w7, 0wxFF, 1e3, ~1.5E~2, #"\^A", "\065\u0041\ 
   \\t", ~9223372036854775808)
(* accepted: the longest token is taken *) fun f _ _ = () val w = 1 val x = 1 val e = 1 val () = f 0w val () = f 0x val () = f 1e
(* accepted: comments nest *) val (* a (* b *) c *) x = (op * ) val y = "(*"
(* accepted: semicolons *) ;; structure A = struct ; val x = 1 ;; end; 1; it + 1
(* accepted: fun with infix names *) infix 5 ++ fun a ++ b = a fun (a ++ b) c = c fun op ++ (a, b) = b fun (a :: _) ++ b = a
(* accepted: fixity ends with let, struct and local *)
val _ = let infix f in 0 end structure S = struct infix f end local infix f in infix g end fun f x = x fun a g b = f a
(* accepted: nonfix *) nonfix + val three = + (1, 2)
(* accepted: keyword forms after a connective *) fun f x = x andalso if x then x else x orelse case x of _ => raise Div
(* accepted: layered patterns *) fun f (x : int list as _ :: _) {a : int as 1, b as (c, _), d : int} = x
(* accepted: lazy is an ordinary name *) val rec lazy = fn x => x fun f lazy = lazy val rec lazy as g = fn x => x
(* accepted: where type with and *) signature S = sig type t type u end where type t = int and type u = int and T = sig end
(* accepted: several signatures in one include *) signature A = sig type a end signature B = sig type b end signature C = sig include A B end
(* refused: never closed *) val x = 1 (* (* *)
(* refused: not closed on its line *) val s = "abc
(* refused: not an escape *) val s = "\q"
(* refused: not an escape *) val s = "\12"
(* refused: above 255 *) val s = "\256"
(* refused: above 255 *) val s = "\u0100"
(* refused: gap in a string *) val s = "a\  b"
(* refused: exactly one byte *) val c = #"ab"
(* refused: exactly one byte *) val c = #""
(* refused: digits on both sides *) val x = 1.
(* refused: name of a field *) val x = #0 (1, 2)
(* refused: name of a field *) val x = {01 = 1}
(* refused: not a precedence *) infix 10 ++
(* refused: associate in opposite ways *) infix 5 ++ val x = [] ++ 1 :: []
(* refused: lacks an operand *) val f = + 
(* refused: negation is written *) val x = 2 * -1
(* refused: cannot start an argument or an operand *) val x = 1 + if true then 1 else 2
(* refused: every `if` has an `else` *) val x = if true then ()
(* refused: expected a declaration *) val x = 1 )
(* refused: after a top-level expression *) 1 + 2 val x = 3
(* refused: structure cannot be declared here *) val x = let structure S = struct end in 0 end
(* refused: signature cannot be declared here *) structure S = struct signature T = sig end end
(* refused: functor cannot be declared here *) local functor F () = struct end in end
(* refused: expected an argument *) fun f = 1
(* refused: between a function's arguments *) fun f x :: y = x
(* refused: a clause of `f` is named `g` *) fun f 0 = 0 | g n = n
(* refused: number of arguments *) fun f 0 = 0 | f m n = n
(* refused: only a variable can stand before `as` *) val (x, y) as z = (1, 2)
(* refused: after `...` *) val {..., a} = {a = 1}
(* refused: expected a pattern *) fun f (1 + ) = 0
(* refused: expected an expression *) val f = _prim "Length" : string -> int
(* refused: must be a `fn` *) val rec f = (fn x => x) o (fn x => x)
(* refused: binds names *) val rec (f, g) = fn x => x
(* refused: real constant cannot be a pattern *) fun f 1.0 = ()
(* refused: bound twice *) fun f (x, x) = ()
(* refused: bound twice *) val x = 1 and rec x = fn y => y
(* refused: as a field twice *) type t = {a : int, a : int}
(* refused: listed twice *) type ('a, 'a) t = int
(* refused: declared twice *) datatype t = A and u = A
(* refused: declared twice *) datatype t = A withtype t = int
(* refused: declared twice *) structure A = struct end and A = struct end
(* refused: new meaning *) datatype t = true
(* refused: new meaning *) fun op :: x = x
(* refused: new meaning *) signature S = sig val nil : int end
(* refused: `it` cannot be a constructor *) exception it
(* refused: no `withtype` in signatures *) signature S = sig datatype t = A of u withtype u = int end
