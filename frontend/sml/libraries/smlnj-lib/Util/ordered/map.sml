(* Finite maps as trees, which the sets build on too. *)
functor TreeMap (Key : ORD_KEY) =
struct
  structure Key = Key
  datatype tree = datatype Tree.tree
  type 'a map = (Key.ord_key, 'a) tree

  val empty = Leaf
  val isEmpty = Tree.isEmpty
  val singleton = Tree.singleton
  val numItems = Tree.size
  val firsti = Tree.least
  val foldli = Tree.foldli
  val foldri = Tree.foldri
  val mapi = Tree.mapi
  val mapPartiali = Tree.mapPartiali

  fun insertWithi combine (tree, key, value) =
    let
      fun into Leaf = singleton (key, value)
        | into (Node (count, left, k, v, right)) =
            case Key.compare (key, k) of
              LESS => Tree.balance (into left, k, v, right)
            | GREATER => Tree.balance (left, k, v, into right)
            | EQUAL => Node (count, left, key, combine (key, v, value), right)
    in
      into tree
    end

  fun insertWith combine = insertWithi (fn (_, old, new) => combine (old, new))
  fun insert (tree, key, value) = insertWithi (fn (_, _, new) => new) (tree, key, value)
  fun insert' ((key, value), tree) = insert (tree, key, value)

  fun find (Leaf, _) = NONE
    | find (Node (_, left, k, v, right), key) =
        case Key.compare (key, k) of
          LESS => find (left, key)
        | GREATER => find (right, key)
        | EQUAL => SOME v

  fun orNotFound (SOME found) = found
    | orNotFound NONE = raise LibBase.NotFound

  fun lookup (tree, key) = orNotFound (find (tree, key))
  fun inDomain (tree, key) = isSome (find (tree, key))

  fun without (Leaf, _) = Leaf
    | without (Node (_, left, k, v, right), key) =
        case Key.compare (key, k) of
          LESS => Tree.balance (without (left, key), k, v, right)
        | GREATER => Tree.balance (left, k, v, without (right, key))
        | EQUAL => Tree.append (left, right)

  fun findAndRemove (tree, key) = Option.map (fn value => (without (tree, key), value)) (find (tree, key))
  fun remove (tree, key) = orNotFound (findAndRemove (tree, key))

  (* What lies below a key, at it, and above it. *)
  fun split (Leaf, _) = (Leaf, NONE, Leaf)
    | split (Node (_, left, k, v, right), key) =
        case Key.compare (key, k) of
          LESS =>
            let val (below, at, above) = split (left, key)
            in (below, at, Tree.join (above, k, v, right)) end
        | GREATER =>
            let val (below, at, above) = split (right, key)
            in (Tree.join (left, k, v, below), at, above) end
        | EQUAL => (left, SOME v, right)

  (* Merges two trees. `both` gets a key of the first with what the second has there, and the other two functions get
     whole subtrees that the other tree does not reach into. So a small tree costs little against a large one. *)
  fun merge {onlyFirst, onlySecond, both} trees =
    let
      fun walk (Leaf, other) = onlySecond other
        | walk (one, Leaf) = onlyFirst one
        | walk (Node (_, left, key, value, right), other) =
            let val (below, at, above) = split (other, key)
            in Tree.joinOption (walk (left, below), key, both (key, value, at), walk (right, above)) end
    in
      walk trees
    end

  fun keep tree = tree
  fun drop _ = Leaf

  fun unionWithi combine =
    merge { onlyFirst = keep, onlySecond = keep,
            both = fn (_, a, NONE) => SOME a | (key, a, SOME b) => SOME (combine (key, a, b)) }

  fun intersectWithi combine =
    merge { onlyFirst = drop, onlySecond = drop,
            both = fn (_, _, NONE) => NONE | (key, a, SOME b) => SOME (combine (key, a, b)) }

  fun mergeWithi combine =
    merge { onlyFirst = mapPartiali (fn (key, a) => combine (key, SOME a, NONE)),
            onlySecond = mapPartiali (fn (key, b) => combine (key, NONE, SOME b)),
            both = fn (key, a, b) => combine (key, SOME a, b) }

  fun unionWith combine = unionWithi (fn (_, a, b) => combine (a, b))
  fun intersectWith combine = intersectWithi (fn (_, a, b) => combine (a, b))
  fun mergeWith combine = mergeWithi (fn (_, a, b) => combine (a, b))

  fun first tree = Option.map (fn (_, value) => value) (firsti tree)
  fun listItems tree = foldri (fn (_, value, rest) => value :: rest) [] tree
  fun listItemsi tree = foldri (fn (key, value, rest) => (key, value) :: rest) [] tree
  fun listKeys tree = foldri (fn (key, _, rest) => key :: rest) [] tree

  fun onValue f (_, value) = f value
  fun appi f = foldli (fn (key, value, ()) => f (key, value)) ()
  fun app f = appi (onValue f)
  fun map f = mapi (onValue f)
  fun foldl f = foldli (fn (_, value, result) => f (value, result))
  fun foldr f = foldri (fn (_, value, result) => f (value, result))
  fun mapPartial f = mapPartiali (onValue f)
  fun filteri wanted = mapPartiali (fn (key, value) => if wanted (key, value) then SOME value else NONE)
  fun filter wanted = filteri (onValue wanted)
  fun existsi wanted tree = isSome (Tree.findi wanted tree)
  fun exists wanted = existsi (onValue wanted)
  fun alli wanted tree = not (existsi (not o wanted) tree)
  fun all wanted = alli (onValue wanted)

  fun collate compare =
    Tree.collate (fn ((key, a), (key', b)) => case Key.compare (key, key') of EQUAL => compare (a, b) | order => order)

  fun equiv same (one, other) =
    numItems one = numItems other andalso collate (fn pair => if same pair then EQUAL else LESS) (one, other) = EQUAL

  fun extends covers (large, small) =
    numItems large >= numItems small
    andalso alli (fn (key, b) => case find (large, key) of SOME a => covers (a, b) | NONE => false) small
end

functor MapFn (Key : ORD_KEY) :> ORD_MAP where type Key.ord_key = Key.ord_key = TreeMap (Key)
