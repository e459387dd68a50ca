(* A large live heap: a table of records in a balanced tree, updated for long while old versions stay in use. *)
type account = {id : int, owner : string, balance : int, history : int list}

datatype tree = Leaf | Node of {left : tree, account : account, right : tree, height : int}

fun height Leaf = 0
  | height (Node {height, ...}) = height

fun node (left, account, right) =
  Node {left = left, account = account, right = right, height = 1 + Int.max (height left, height right)}

fun rotateRight (Node {left = Node {left = a, account = x, right = b, ...}, account = y, right = c, ...}) =
      node (a, x, node (b, y, c))
  | rotateRight tree = tree

fun rotateLeft (Node {left = a, account = x, right = Node {left = b, account = y, right = c, ...}, ...}) =
      node (node (a, x, b), y, c)
  | rotateLeft tree = tree

fun lean Leaf = 0
  | lean (Node {left, right, ...}) = height left - height right

fun balance (left, account, right) =
  case height left - height right of
    2 => rotateRight (node (if lean left < 0 then rotateLeft left else left, account, right))
  | ~2 => rotateLeft (node (left, account, if lean right > 0 then rotateRight right else right))
  | _ => node (left, account, right)

fun opened id : account = {id = id, owner = "owner " ^ Int.toString id, balance = 0, history = []}

fun alter (Leaf, id, change) = node (Leaf, change (opened id), Leaf)
  | alter (Node {left, account, right, ...}, id, change) =
      if id < #id account then balance (alter (left, id, change), account, right)
      else if id > #id account then balance (left, account, alter (right, id, change))
      else node (left, change account, right)

fun fold _ total Leaf = total
  | fold f total (Node {left, account, right, ...}) = fold f (f (account, fold f total left)) right

fun deposit amount ({id, owner, balance, history} : account) =
  {id = id, owner = owner, balance = balance + amount, history = amount :: history}

val seed = ref 3
fun random n = (seed := (!seed * 1021 + 1) mod 1000003; !seed mod n)

val accounts = 200000
val snapshots = Array.array (8, Leaf)

fun audit tree =
  let
    fun check ({owner, balance, history, ...} : account, total) =
      if foldl op+ 0 history = balance then (total * 3 + balance + size owner) mod 1000003 else raise Fail "audit"
  in
    fold check 0 tree
  end

fun trade (0, tree) = tree
  | trade (n, tree) =
      ( if n mod 10000 = 0 then Array.update (snapshots, n div 10000 mod 8, tree) else ()
      ; trade (n - 1, alter (tree, random accounts, deposit (random 200 - 100))) )

val () = print (Int.toString (audit (trade (140000, Leaf))) ^ "\n")
val () = print (Int.toString (Array.foldl (fn (tree, total) => total + audit tree) 0 snapshots) ^ "\n")
