signature ATOM =
sig
  type atom
  val atom : string -> atom
  val atom' : substring -> atom
  val toString : atom -> string
  val same : atom * atom -> bool
  val sameAtom : atom * atom -> bool
  (* A quick order that is not that of the alphabet. *)
  val compare : atom * atom -> order
  val lexCompare : atom * atom -> order
  val hash : atom -> word
end

structure Atom :> ATOM =
struct
  structure Table =
    HashTableFn (type hash_key = string val hashVal = HashString.hashString fun sameKey (a : string, b) = a = b)

  (* There is one cell for each text, and it never changes. *)
  type atom = {hash : word, text : string} ref

  val known : atom Table.hash_table = Table.mkTable (64, LibBase.NotFound)

  fun atom text =
    case Table.find known text of
      SOME found => found
    | NONE =>
        let val new = ref {hash = HashString.hashString text, text = text}
        in Table.insert known (text, new); new end

  fun atom' text = atom (Substring.string text)
  fun toString (atom : atom) = #text (!atom)
  fun hash (atom : atom) = #hash (!atom)
  fun same (a : atom, b) = a = b
  val sameAtom = same
  fun lexCompare (a, b) = if same (a, b) then EQUAL else String.compare (toString a, toString b)
  fun compare (a, b) = if hash a = hash b then lexCompare (a, b) else Word.compare (hash a, hash b)
end

structure AtomTable = HashTableFn (type hash_key = Atom.atom val hashVal = Atom.hash val sameKey = Atom.same)

functor KeywordFn
  (type token
   type pos
   val ident : Atom.atom * pos * pos -> token
   val keywords : (string * (pos * pos -> token)) list) :
sig
  type token
  type pos
  val keyword : string * pos * pos -> token
end =
struct
  type token = token
  type pos = pos

  val table : (pos * pos -> token) AtomTable.hash_table = AtomTable.mkTable (length keywords, LibBase.NotFound)
  val () = app (fn (text, make) => AtomTable.insert table (Atom.atom text, make)) keywords

  fun keyword (text, left, right) =
    let
      val name = Atom.atom text
    in
      case AtomTable.find table name of
        SOME make => make (left, right)
      | NONE => ident (name, left, right)
    end
end
