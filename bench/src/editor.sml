(* A small language with its reader, simplifier and evaluator: signatures, a functor, records and nested matches. *)

signature TABLE@@ =
sig
  type key
  type 'a table
  val empty : 'a table
  val insert : 'a table * key * 'a -> 'a table
  val find : 'a table * key -> 'a option
  val fold : (key * 'a * 'b -> 'b) -> 'b -> 'a table -> 'b
end

functor Table@@ (type key val compare : key * key -> order) :> TABLE@@ where type key = key =
struct
  type key = key
  datatype colour = Red | Black
  datatype 'a table = Leaf | Node of colour * 'a table * (key * 'a) * 'a table

  val empty = Leaf

  fun balance (Black, Node (Red, Node (Red, a, x, b), y, c), z, d) = rotated (a, x, b, y, c, z, d)
    | balance (Black, Node (Red, a, x, Node (Red, b, y, c)), z, d) = rotated (a, x, b, y, c, z, d)
    | balance (Black, a, x, Node (Red, Node (Red, b, y, c), z, d)) = rotated (a, x, b, y, c, z, d)
    | balance (Black, a, x, Node (Red, b, y, Node (Red, c, z, d))) = rotated (a, x, b, y, c, z, d)
    | balance parts = Node parts
  and rotated (a, x, b, y, c, z, d) = Node (Red, Node (Black, a, x, b), y, Node (Black, c, z, d))

  fun insert (table, key, value) =
    let
      fun go Leaf = Node (Red, Leaf, (key, value), Leaf)
        | go (Node (colour, left, entry as (other, _), right)) =
            case compare (key, other) of
              LESS => balance (colour, go left, entry, right)
            | GREATER => balance (colour, left, entry, go right)
            | EQUAL => Node (colour, left, (key, value), right)
    in
      case go table of
        Node (_, left, entry, right) => Node (Black, left, entry, right)
      | Leaf => Leaf
    end

  fun find (Leaf, _) = NONE
    | find (Node (_, left, (other, value), right), key) =
        case compare (key, other) of
          LESS => find (left, key)
        | GREATER => find (right, key)
        | EQUAL => SOME value

  fun fold _ result Leaf = result
    | fold f result (Node (_, left, (key, value), right)) = fold f (f (key, value, fold f result left)) right
end

structure Part@@ =
struct
  structure Names = Table@@ (type key = string val compare = String.compare)

  datatype token = Number of int | Word of string | Mark of char
  datatype term =
    Constant of int
  | Variable of string
  | Sum of term * term
  | Product of term * term
  | Let of {name : string, value : term, body : term}

  exception Syntax of string
  exception Unbound of string

  fun tokens text =
    let
      fun span test rest =
        let val (taken, left) = Substring.splitl test rest
        in (Substring.string taken, left) end
      fun go (rest, found) =
        case Substring.getc rest of
          NONE => List.rev found
        | SOME (first, others) =>
            if Char.isSpace first then go (others, found)
            else if Char.isDigit first then
              let val (digits, left) = span Char.isDigit rest
              in go (left, Number (valOf (Int.fromString digits)) :: found) end
            else if Char.isAlpha first then
              let val (word, left) = span Char.isAlphaNum rest
              in go (left, Word word :: found) end
            else go (others, Mark first :: found)
    in
      go (Substring.full text, [])
    end

  fun chain (mark, join, operand) input =
    let
      fun more (left, all as Mark next :: rest) =
            if next <> mark then (left, all)
            else let val (right, rest) = operand rest in more (join (left, right), rest) end
        | more done = done
    in
      more (operand input)
    end

  fun sum input = chain (#"+", Sum, chain (#"*", Product, atom)) input
  and atom (Number n :: rest) = (Constant n, rest)
    | atom (Word "let" :: Word name :: Mark #"=" :: rest) =
        (case sum rest of
           (value, Word "in" :: rest) =>
             let val (body, rest) = sum rest
             in (Let {name = name, value = value, body = body}, rest) end
         | _ => raise Syntax "in")
    | atom (Word name :: rest) = (Variable name, rest)
    | atom (Mark #"(" :: rest) =
        (case sum rest of
           (inner, Mark #")" :: rest) => (inner, rest)
         | _ => raise Syntax ")")
    | atom _ = raise Syntax "a term"

  fun simplify (Sum (a, b)) =
        (case (simplify a, simplify b) of
           (Constant 0, other) => other
         | (other, Constant 0) => other
         | (Constant m, Constant n) => Constant (m + n)
         | parts => Sum parts)
    | simplify (Product (a, b)) =
        (case (simplify a, simplify b) of
           (Constant 1, other) => other
         | (other, Constant 1) => other
         | parts => Product parts)
    | simplify (Let {name, value, body}) = Let {name = name, value = simplify value, body = simplify body}
    | simplify other = other

  fun show (Constant n) = Int.toString n
    | show (Variable name) = name
    | show (Sum (a, b)) = String.concat ["(", show a, " + ", show b, ")"]
    | show (Product (a, b)) = show a ^ " * " ^ show b
    | show (Let {name, value, body}) = String.concatWith " " ["let", name, "=", show value, "in", show body]

  fun evaluate names term =
    case term of
      Constant n => n
    | Variable name => (case Names.find (names, name) of SOME n => n | NONE => raise Unbound name)
    | Sum (a, b) => evaluate names a + evaluate names b
    | Product (a, b) => evaluate names a * evaluate names b
    | Let {name, value, body} => evaluate (Names.insert (names, name, evaluate names value)) body

  fun measure text =
    let val term = simplify (#1 (sum (tokens text)))
    in evaluate Names.empty term + Part^^.measure (show term) end
    handle Syntax expected => size expected | Unbound _ => ~1
end
