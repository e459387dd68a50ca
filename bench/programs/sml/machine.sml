(* An interpreter: compiles a small imperative language to a stack machine and runs it. *)
datatype operator = Plus | Minus | Times | Quotient | Remainder | Less | Equal
datatype expr = Const of int | Get of int | Index of expr | Binary of operator * expr * expr
datatype statement =
    Set of int * expr
  | Store of expr * expr
  | If of expr * statement list * statement list
  | While of expr * statement list

datatype instruction =
    Push of int
  | Load of int
  | Save of int
  | Read
  | Write
  | Apply of operator
  | Jump of int
  | JumpUnless of int
  | Halt

fun expression (Const n) = [Push n]
  | expression (Get x) = [Load x]
  | expression (Index e) = expression e @ [Read]
  | expression (Binary (operator, a, b)) = expression a @ expression b @ [Apply operator]

fun statement (Set (x, e)) = expression e @ [Save x]
  | statement (Store (place, e)) = expression place @ expression e @ [Write]
  | statement (If (test, yes, no)) =
      let val (yes, no) = (block yes, block no)
      in expression test @ [JumpUnless (length yes + 2)] @ yes @ [Jump (length no + 1)] @ no end
  | statement (While (test, body)) =
      let val (test, body) = (expression test, block body)
      in test @ [JumpUnless (length body + 2)] @ body @ [Jump (~(length body + length test + 1))] end

and block statements = List.concat (map statement statements)

fun apply (Plus, a, b) = a + b
  | apply (Minus, a, b) = a - b
  | apply (Times, a, b) = a * b
  | apply (Quotient, a, b) = a div b
  | apply (Remainder, a, b) = a mod b
  | apply (Less, a, b) = if a < b then 1 else 0
  | apply (Equal, a, b) = if a = b then 1 else 0

fun run program =
  let
    val code = Vector.fromList (block program @ [Halt])
    val (variables, memory, stack) = (Array.array (8, 0), Array.array (300000, 0), Array.array (64, 0))
    val (pc, top) = (ref 0, ref 0)
    fun push n = (Array.update (stack, !top, n); top := !top + 1)
    fun pop () = (top := !top - 1; Array.sub (stack, !top))
    fun go offset = (pc := !pc + offset; step ())
    and step () =
      case Vector.sub (code, !pc) of
        Push n => (push n; go 1)
      | Load x => (push (Array.sub (variables, x)); go 1)
      | Save x => (Array.update (variables, x, pop ()); go 1)
      | Read => (push (Array.sub (memory, pop ())); go 1)
      | Write => let val n = pop () in Array.update (memory, pop (), n); go 1 end
      | Apply operator => let val b = pop () in push (apply (operator, pop (), b)); go 1 end
      | Jump offset => go offset
      | JumpUnless offset => go (if pop () = 0 then offset else 1)
      | Halt => Array.sub (variables, 0)
  in
    step ()
  end

val (result, i, j) = (0, 1, 2)
fun increase (x, e) = Set (x, Binary (Plus, Get x, e))
fun count (x, from, limit, by, body) = [Set (x, from), While (Binary (Less, Get x, limit), body @ [increase (x, by)])]

fun primes limit =
  count (i, Const 2, Const limit, Const 1,
    [If (Index (Get i), [],
         increase (result, Const 1) :: count (j, Get i, Const limit, Get i, [Store (Get j, Const 1)]))])

fun collatz limit =
  count (i, Const 1, Const limit, Const 1,
    [ Set (j, Get i)
    , While (Binary (Less, Const 1, Get j),
        [ If (Binary (Equal, Binary (Remainder, Get j, Const 2), Const 0),
              [Set (j, Binary (Quotient, Get j, Const 2))],
              [Set (j, Binary (Plus, Binary (Times, Get j, Const 3), Const 1))])
        , increase (result, Const 1) ]) ])

val () = app (fn program => print (Int.toString (run program) ^ "\n")) [primes 300000, collatz 7000]
