(* Precedence, associativity, `op`, and the scope of a fixity declaration. *)
fun say s = print (s ^ "\n")
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

infix 6 +++
infixr 6 ***
infix 7 at
fun a +++ b = "(" ^ a ^ "+" ^ b ^ ")"
fun op *** (a, b) = "(" ^ a ^ "*" ^ b ^ ")"
fun a at b = "(" ^ a ^ "@" ^ b ^ ")"
val () = app say ["a" +++ "b" +++ "c" at "d", "a" *** "b" *** "c", foldl op +++ "z" ["x", "y"]]
infix 3 then'
fun (f then' g) x = g (f x)
val () = ints [((fn x => x + 1) then' (fn x => x * 2)) 4]
val () = ints [let infixr 9 - in 10 - 3 - 2 * 2 end, 10 - 3 - 2 * 2, let nonfix + in + (1, 2) end]
local infix 5 less in fun a less b = a - b : int end
structure S = struct infix 5 more fun a more b = a + b : int end
open S
val () = ints [less (5, 3), more (5, 3)]
infixr 5 :::
datatype chain = End | ::: of int * chain
fun total (x ::: y ::: rest) = x * y + total rest
  | total (op ::: (x, _)) = x
  | total End = 0
val () = ints [total (2 ::: 3 ::: 4 ::: End)]
