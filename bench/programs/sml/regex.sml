(* Continuations as closures: a backtracking matcher of regular expressions, and one by derivatives. *)
datatype regex =
  Never | Empty | Class of char * char | Then of regex * regex | Either of regex * regex | Many of regex

fun matches (regex, text) =
  let
    fun match (Never, _, _) = false
      | match (Empty, i, k) = k i
      | match (Class (low, high), i, k) =
          i < size text andalso low <= String.sub (text, i) andalso String.sub (text, i) <= high andalso k (i + 1)
      | match (Then (a, b), i, k) = match (a, i, fn j => match (b, j, k))
      | match (Either (a, b), i, k) = match (a, i, k) orelse match (b, i, k)
      | match (whole as Many a, i, k) = match (a, i, fn j => j > i andalso match (whole, j, k)) orelse k i
  in
    match (regex, 0, fn i => i = size text)
  end

fun nullable Empty = true
  | nullable (Many _) = true
  | nullable (Then (a, b)) = nullable a andalso nullable b
  | nullable (Either (a, b)) = nullable a orelse nullable b
  | nullable _ = false

fun followed (Never, _) = Never
  | followed (Empty, b) = b
  | followed parts = Then parts

fun either (Never, b) = b
  | either (a, Never) = a
  | either (a, b) = if a = b then a else Either (a, b)

fun derive (c, Class (low, high)) = if low <= c andalso c <= high then Empty else Never
  | derive (c, Then (a, b)) = either (followed (derive (c, a), b), if nullable a then derive (c, b) else Never)
  | derive (c, Either (a, b)) = either (derive (c, a), derive (c, b))
  | derive (c, whole as Many a) = followed (derive (c, a), whole)
  | derive _ = Never

fun accepts (regex, text) = nullable (CharVector.foldl derive regex text)

fun literal text = foldr (fn (c, rest) => Then (Class (c, c), rest)) Empty (explode text)
fun some a = Then (a, Many a)

val word = some (Either (Class (#"a", #"f"), Class (#"0", #"3")))
val dotted = Then (word, Many (Then (literal ".", word)))
val patterns =
  [Then (dotted, Then (literal "@", dotted)), Then (Many (Class (#".", #"z")), Then (literal "ab", dotted))]

val seed = ref 5
fun random bound = (seed := (!seed * 1021 + 12347) mod 1048573; !seed mod bound)
val alphabet = "abcdefabcdef0123ab..@"

val () =
  let
    val texts =
      List.tabulate (60000, fn _ => CharVector.tabulate (8 + random 24, fn _ => String.sub (alphabet, random 21)))
    fun count test regex = Int.toString (length (List.filter (fn text => test (regex, text)) texts))
  in
    List.app (fn test => print (String.concatWith " " (map (count test) patterns) ^ "\n")) [matches, accepts, matches]
  end
