val branches = if true then "yes" else 0
val elements = [(1, "one"), (2, #"2")]
val rules = case SOME 1 of NONE => 0 | SOME "one" => 1 | [] => 2
val handled = 3 handle Div => "none"
fun clauses [] = 0
  | clauses (_ :: rest) = "more"
fun arity 0 = 1
  | arity m n = 2
fun itself f = f f
