(* Exceptions: a satisfiability solver that backtracks by raising, on pigeonhole and random formulas. *)
type literal = int
type clause = literal list

exception Conflict
exception Satisfied

val decisions = ref 0

fun strike _ [] = []
  | strike chosen (literal :: rest) =
      if literal = chosen then raise Satisfied
      else if literal = ~chosen then strike chosen rest
      else literal :: strike chosen rest

(* The clauses that remain once a literal is true. *)
fun assume (chosen : literal, clauses : clause list) =
  List.mapPartial
    (fn clause => (case strike chosen clause of [] => raise Conflict | rest => SOME rest) handle Satisfied => NONE)
    clauses

fun shortest (first :: clauses : clause list) =
      let
        exception Unit of clause
        fun shorter (clause as [_], _) = raise Unit clause
          | shorter (clause, best) = if length clause < length best then clause else best
      in
        foldl shorter first clauses handle Unit clause => clause
      end
  | shortest [] = []

fun solve (clauses, model) =
  let fun try literal = solve (assume (literal, clauses), literal :: model)
  in
    case shortest clauses of
      [] => model
    | [forced] => try forced
    | literal :: _ => (decisions := !decisions + 1; try literal handle Conflict => try (~literal))
  end

fun satisfiable clauses =
  let
    val model = solve (clauses, [])
    fun holds literal = List.exists (fn other => other = literal) model
  in
    List.all (List.exists holds) clauses orelse raise Fail "not a model"
  end
  handle Conflict => false

fun pigeonhole holes =
  let
    fun sits (pigeon, hole) = pigeon * holes + hole + 1
    fun each (n, f) = List.concat (List.tabulate (n, f))
    fun apart hole = each (holes + 1, fn a => List.tabulate (a, fn b => [~(sits (a, hole)), ~(sits (b, hole))]))
  in
    List.tabulate (holes + 1, fn pigeon => List.tabulate (holes, fn hole => sits (pigeon, hole))) @ each (holes, apart)
  end

val seed = ref 7
fun random n = (seed := (!seed * 1021 + 1) mod 1000003; !seed mod n)

fun randomFormula variables =
  let fun literal _ = (1 + random variables) * (2 * random 2 - 1)
  in List.tabulate (variables * 43 div 10, fn _ => List.tabulate (3, literal)) end

val () = print (Bool.toString (satisfiable (pigeonhole 6)) ^ "\n")
val () = print (Int.toString (length (List.filter satisfiable (List.tabulate (24, fn _ => randomFormula 60)))) ^ "\n")
val () = print (Int.toString (!decisions) ^ " decisions\n")
