(* Building strings: a printer by concatenation, and splitting, mapping, padding and searching its text. *)
datatype item = Text of string | Count of int | Group of string * item list

fun sample 0 n = if n mod 3 = 0 then Text ("item \"" ^ Int.toString n ^ "\"") else Count (n * n mod 9973 - 500)
  | sample depth n = Group ("level" ^ Int.toString depth, List.tabulate (4, fn i => sample (depth - 1) (4 * n + i)))

fun render indent item =
  case item of
    Text text => indent ^ "\"" ^ String.toString text ^ "\""
  | Count n => indent ^ StringCvt.padLeft #" " 6 (Int.toString n)
  | Group (name, items) =>
      concat [indent, name, " {\n", String.concatWith ",\n" (map (render (indent ^ "  ")) items), "\n", indent, "}"]

fun capitalise word =
  case explode word of [] => "" | first :: rest => implode (Char.toUpper first :: rest)

fun tidy line = String.concatWith " " (map capitalise (String.tokens Char.isSpace line))

fun escape text = String.translate (fn #"{" => "&open;" | #"}" => "&close;" | c => str c) text

fun numbers text =
  foldl (fn (field, sum) => sum + getOpt (Int.fromString (Substring.string field), 0)) 0
    (Substring.tokens (fn c => c = #"," orelse c = #"\n") (Substring.full text))

fun round (n, check) =
  let
    val text = render "" (sample 5 n)
    val lines = map tidy (String.fields (fn c => c = #"\n") text)
    val found = length (List.filter (String.isSubstring "Item") lines)
  in
    (check * 7 + size (escape (String.map Char.toLower text)) + found + numbers text) mod 1000003
  end

val () = print (Int.toString (foldl round 0 (List.tabulate (400, fn n => n mod 20))) ^ "\n")
