(* Functorised maps: weight-balanced trees at three types of key, with insertion, removal, union and folds. *)
functor Map (type key val compare : key * key -> order) :>
sig
  type 'a map
  val empty : 'a map
  val size : 'a map -> int
  val find : 'a map * key -> 'a option
  val insert : 'a map * key * 'a -> 'a map
  val remove : 'a map * key -> 'a map
  val foldli : (key * 'a * 'b -> 'b) -> 'b -> 'a map -> 'b
  val unionWith : ('a * 'a -> 'a) -> 'a map * 'a map -> 'a map
end =
struct
  datatype 'a map = Leaf | Node of {key : key, value : 'a, size : int, left : 'a map, right : 'a map}

  val empty = Leaf

  fun size Leaf = 0
    | size (Node {size, ...}) = size

  fun node (key, value, left, right) =
    Node {key = key, value = value, size = 1 + size left + size right, left = left, right = right}

  fun rotateLeft (k, v, l, Node {key, value, left, right, ...}) = node (key, value, node (k, v, l, left), right)
    | rotateLeft parts = node parts

  fun rotateRight (k, v, Node {key, value, left, right, ...}, r) = node (key, value, left, node (k, v, right, r))
    | rotateRight parts = node parts

  fun leaning (Node {key, value, left, right, ...}, toLeft) =
        if toLeft andalso size right >= 2 * size left then rotateLeft (key, value, left, right)
        else if not toLeft andalso size left >= 2 * size right then rotateRight (key, value, left, right)
        else node (key, value, left, right)
    | leaning (Leaf, _) = Leaf

  fun balance (k, v, l, r) =
    if size l + size r < 2 then node (k, v, l, r)
    else if size r > 3 * size l then rotateLeft (k, v, l, leaning (r, false))
    else if size l > 3 * size r then rotateRight (k, v, leaning (l, true), r)
    else node (k, v, l, r)

  fun find (Leaf, _) = NONE
    | find (Node {key, value, left, right, ...}, k) =
        case compare (k, key) of LESS => find (left, k) | GREATER => find (right, k) | EQUAL => SOME value

  fun insert (Leaf, k, v) = node (k, v, Leaf, Leaf)
    | insert (Node {key, value, left, right, ...}, k, v) =
        case compare (k, key) of
          LESS => balance (key, value, insert (left, k, v), right)
        | GREATER => balance (key, value, left, insert (right, k, v))
        | EQUAL => node (k, v, left, right)

  fun least (Node {key, value, left = Leaf, ...}) = SOME (key, value)
    | least (Node {left, ...}) = least left
    | least Leaf = NONE

  fun remove (Leaf, _) = Leaf
    | remove (Node {key, value, left, right, ...}, k) =
        case compare (k, key) of
          LESS => balance (key, value, remove (left, k), right)
        | GREATER => balance (key, value, left, remove (right, k))
        | EQUAL => case least right of NONE => left | SOME (next, v) => balance (next, v, left, remove (right, next))

  fun foldli _ result Leaf = result
    | foldli f result (Node {key, value, left, right, ...}) = foldli f (f (key, value, foldli f result left)) right

  fun unionWith f (a, b) =
    foldli (fn (k, v, all) => insert (all, k, case find (all, k) of SOME old => f (old, v) | NONE => v)) a b
end

structure IntMap = Map (type key = int val compare = Int.compare)
structure StringMap = Map (type key = string val compare = String.compare)
structure PointMap =
  Map (type key = int * int
       fun compare ((a, b), (c, d)) = case Int.compare (a, c) of EQUAL => Int.compare (b, d) | order => order)

val seed = ref 7
fun random bound = (seed := (!seed * 1021 + 12347) mod 1048573; !seed mod bound)

fun repeat (0, _, x) = x
  | repeat (n, f, x) = repeat (n - 1, f, f x)

fun show n = print (Int.toString n ^ "\n")

val () =
  let
    fun toggle map =
      let val key = random 5000
      in if isSome (IntMap.find (map, key)) then IntMap.remove (map, key) else IntMap.insert (map, key, key) end
    fun words () =
      repeat (300, fn map => StringMap.insert (map, "word" ^ Int.toString (random 2000), 1), StringMap.empty)
    fun walk (map, x, y) =
      (PointMap.insert (map, (x, y), 1 + getOpt (PointMap.find (map, (x, y)), 0)), (x + random 3 - 1) mod 90,
       (y + random 3 - 1) mod 90)
  in
    show (IntMap.foldli (fn (key, _, sum) => key + sum) 0 (repeat (600000, toggle, IntMap.empty)));
    show (StringMap.size (repeat (500, fn all => StringMap.unionWith op + (all, words ()), StringMap.empty)));
    show (PointMap.size (#1 (repeat (500000, walk, (PointMap.empty, 0, 0)))))
  end
