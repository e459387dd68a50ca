(* A set is a map to `unit`, which takes no room. *)
functor SetFn (Key : ORD_KEY) :> ORD_SET where type Key.ord_key = Key.ord_key =
struct
  structure Key = Key
  structure Map = TreeMap (Key)
  type item = Key.ord_key
  type set = unit Map.map

  fun onItem f (item, ()) = f item
  fun itemOf (item, ()) = item

  val empty = Map.empty
  val isEmpty = Map.isEmpty
  val numItems = Map.numItems
  val member = Map.inDomain
  val toList = Map.listKeys
  val listItems = toList

  fun singleton item = Map.singleton (item, ())
  fun add (set, item) = Map.insert (set, item, ())
  fun add' (item, set) = add (set, item)
  fun addList (set, items) = List.foldl add' set items
  fun fromList items = addList (empty, items)

  val subtract = Map.without
  fun subtract' (item, set) = subtract (set, item)
  fun subtractList (set, items) = List.foldl subtract' set items
  fun delete (set, item) = itemOf (Map.remove (set, item))

  fun orEmpty (SOME (item, ())) = item
    | orEmpty NONE = raise Empty

  fun minItem set = orEmpty (Tree.least set)
  fun maxItem set = orEmpty (Tree.greatest set)

  fun app f = Map.appi (onItem f)
  fun foldl f = Map.foldli (fn (item, (), result) => f (item, result))
  fun foldr f = Map.foldri (fn (item, (), result) => f (item, result))
  fun map f = foldl (fn (item, set) => add (set, f item)) empty
  fun mapPartial f = foldl (fn (item, set) => case f item of SOME item => add (set, item) | NONE => set) empty
  fun filter wanted = Map.filteri (onItem wanted)
  fun exists wanted = Map.existsi (onItem wanted)
  fun all wanted = Map.alli (onItem wanted)
  fun find wanted set = Option.map itemOf (Tree.findi (onItem wanted) set)

  fun partition wanted set =
    let
      val verdicts = Map.mapi (onItem wanted) set
      fun those verdict = Map.mapPartial (fn found => if found = verdict then SOME () else NONE) verdicts
    in
      (those true, those false)
    end

  fun compare sets = Map.collate (fn _ => EQUAL) sets
  fun equal sets = Map.equiv (fn _ => true) sets
  fun isSubset (small, large) = Map.extends (fn _ => true) (large, small)

  fun disjoint (one, other) =
    if numItems one > numItems other then disjoint (other, one) else not (exists (fn item => member (other, item)) one)

  fun union sets = Map.unionWith ignore sets
  fun intersection sets = Map.intersectWith ignore sets

  fun difference sets =
    Map.merge {onlyFirst = Map.keep, onlySecond = Map.drop, both = fn (_, (), NONE) => SOME () | _ => NONE} sets

  fun combineWith wanted =
    Map.mergeWithi (fn (item, a, b) => if wanted (item, isSome a, isSome b) then SOME () else NONE)
end
