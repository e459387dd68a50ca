(* An interpreter that compiles a small functional language to closures, and runs them. *)
datatype term =
  Number of int
| Name of string
| Binary of char * term * term
| If of term * term * term
| Lambda of string * term
| Apply of term * term
| Recursive of string * string * term * term
| Pair of term * term
| First of term
| Second of term

datatype value = Int of int | Function of value -> value | Both of value * value

exception Stuck

fun number (Int n) = n
  | number _ = raise Stuck

fun position (name, first :: rest) = if name = first then 0 else 1 + position (name, rest)
  | position (_, []) = raise Stuck

fun compile names term : value list -> value =
  case term of
    Number n => let val constant = Int n in fn _ => constant end
  | Name name => (case position (name, names) of 0 => hd | 1 => hd o tl | n => fn values => List.nth (values, n))
  | Binary (operator, left, right) =>
      let
        val (left, right) = (compile names left, compile names right)
        fun lift f values = Int (f (number (left values), number (right values)))
      in
        case operator of
          #"+" => lift op +
        | #"-" => lift op -
        | #"%" => lift op mod
        | #"<" => lift (fn (a, b) => if a < b then 1 else 0)
        | _ => raise Stuck
      end
  | If (test, yes, no) =>
      let val (test, yes, no) = (compile names test, compile names yes, compile names no)
      in fn values => if number (test values) <> 0 then yes values else no values end
  | Lambda (name, body) =>
      let val body = compile (name :: names) body in fn values => Function (fn given => body (given :: values)) end
  | Apply (function, argument) =>
      let val (function, argument) = (compile names function, compile names argument)
      in fn values => case function values of Function f => f (argument values) | _ => raise Stuck end
  | Recursive (self, name, body, rest) =>
      let val (body, rest) = (compile (name :: self :: names) body, compile (self :: names) rest)
      in fn values => let fun f given = body (given :: Function f :: values) in rest (Function f :: values) end end
  | Pair (left, right) =>
      let val (left, right) = (compile names left, compile names right)
      in fn values => Both (left values, right values) end
  | First pair => (fn Both (left, _) => left | _ => raise Stuck) o compile names pair
  | Second pair => (fn Both (_, right) => right | _ => raise Stuck) o compile names pair

val (n, p) = (Name "n", Name "p")
fun less k = Binary (#"-", n, Number k)

val fibonacci =
  Recursive ("fib", "n",
             If (Binary (#"<", n, Number 2), n, Binary (#"+", Apply (Name "fib", less 1), Apply (Name "fib", less 2))),
             Apply (Name "fib", Number 32))

val iteration =
  Recursive ("loop", "n",
             Lambda ("p", If (n, Apply (Apply (Name "loop", less 1),
                                        Pair (Second p, Binary (#"%", Binary (#"+", First p, Second p), Number 10007))),
                              First p)),
             Apply (Apply (Name "loop", Number 4000000), Pair (Number 0, Number 1)))

val () = List.app (fn term => print (Int.toString (number (compile [] term [])) ^ "\n")) [fibonacci, iteration]
