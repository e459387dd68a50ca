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
