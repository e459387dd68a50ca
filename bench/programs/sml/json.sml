(* Combinators: a JSON parser made of parser combinators, and a printer to feed it. *)
structure Parser =
struct
  type 'a t = string * int -> ('a * int) option

  fun return x : 'a t = fn (_, at) => SOME (x, at)
  fun bind (p : 'a t, f : 'a -> 'b t) : 'b t =
    fn (text, at) => case p (text, at) of SOME (x, next) => f x (text, next) | NONE => NONE
  fun either (p : 'a t, q : 'a t) : 'a t = fn input => case p input of NONE => q input | success => success
  fun satisfy test : char t =
    fn (text, at) =>
      if at < size text andalso test (String.sub (text, at)) then SOME (String.sub (text, at), at + 1) else NONE
end

infix 1 >>=
infixr 2 <|>
infix 3 *> <*
infix 4 <$>
fun p >>= f = Parser.bind (p, f)
fun p <|> q = Parser.either (p, q)
fun f <$> p = p >>= Parser.return o f
fun p *> q = p >>= (fn _ => q)
fun p <* q = p >>= (fn x => (fn _ => x) <$> q)

fun many p = some p <|> Parser.return []
and some p = p >>= (fn x => (fn rest => x :: rest) <$> many p)

fun char c = Parser.satisfy (fn d => c = d)
fun token p = p <* many (Parser.satisfy Char.isSpace)
fun symbol c = token (char c)
fun keyword (word, x) = token (CharVector.foldr (fn (c, rest) => char c *> rest) (Parser.return x) word)
fun separated p = (p >>= (fn x => (fn rest => x :: rest) <$> many (symbol #"," *> p))) <|> Parser.return []

datatype json =
  Null | Bool of bool | Number of int | Text of string | List of json list | Object of (string * json) list

val natural = foldl (fn (c, n) => 10 * n + ord c - ord #"0") 0 <$> some (Parser.satisfy Char.isDigit)
val number = token (char #"-" *> ~ <$> natural <|> natural)
val text = char #"\"" *> implode <$> many (Parser.satisfy (fn c => c <> #"\"")) <* symbol #"\""

fun value input =
  (keyword ("null", Null) <|> keyword ("true", Bool true) <|> keyword ("false", Bool false)
   <|> Number <$> number
   <|> Text <$> text
   <|> symbol #"[" *> List <$> separated value <* symbol #"]"
   <|> symbol #"{" *> Object <$> separated member <* symbol #"}") input

and member input = (text <* symbol #":" >>= (fn key => (fn v => (key, v)) <$> value)) input

fun show Null = "null"
  | show (Bool b) = Bool.toString b
  | show (Number n) = if n < 0 then "-" ^ Int.toString (~n) else Int.toString n
  | show (Text s) = "\"" ^ s ^ "\""
  | show (List items) = "[" ^ String.concatWith ", " (map show items) ^ "]"
  | show (Object members) =
      "{ " ^ String.concatWith ",\n  " (map (fn (key, v) => show (Text key) ^ ": " ^ show v) members) ^ " }"

fun sample (0, n) =
      (case n mod 4 of
         0 => Null
       | 1 => Bool (n mod 3 = 0)
       | 2 => Number (500 - 37 * n)
       | _ => Text ("item " ^ Int.toString n))
  | sample (depth, n) =
      if n mod 2 = 0 then List (List.tabulate (5, fn i => sample (depth - 1, n + i)))
      else Object (List.tabulate (4, fn i => ("field" ^ Int.toString i, sample (depth - 1, 3 * n + i))))

fun round n =
  let
    val document = sample (5, n)
    val source = show document
  in
    case value (source, 0) of
      SOME (parsed, length) => if parsed = document then length else raise Fail "misread"
    | NONE => raise Fail "unread"
  end

val () = print (Int.toString (foldl op+ 0 (List.tabulate (100, round))) ^ "\n")
