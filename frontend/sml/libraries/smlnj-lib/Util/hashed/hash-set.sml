signature MONO_HASH_SET =
sig
  structure Key : HASH_KEY
  type item = Key.hash_key
  type set
  val mkEmpty : int -> set
  val mkSingleton : item -> set
  val mkFromList : item list -> set
  val copy : set -> set
  val toList : set -> item list
  val listItems : set -> item list
  val add : set * item -> unit
  val add' : item * set -> unit
  val addc : set -> item -> unit
  val addList : set * item list -> unit
  val addSet : set * set -> unit
  val subtract : set * item -> unit
  val without : set * item -> unit
  val subtract' : item * set -> unit
  val subtractc : set -> item -> unit
  val subtractList : set * item list -> unit
  val subtractSet : set * set -> unit
  val delete : set * item -> bool
  val member : set * item -> bool
  val isEmpty : set -> bool
  val isSubset : set * set -> bool
  val disjoint : set * set -> bool
  val numItems : set -> int
  val union : set * set -> set
  val intersection : set * set -> set
  val difference : set * set -> set
  val map : (item -> item) -> set -> set
  val mapPartial : (item -> item option) -> set -> set
  val app : (item -> unit) -> set -> unit
  val fold : (item * 'b -> 'b) -> 'b -> set -> 'b
  val partition : (item -> bool) -> set -> set * set
  val filter : (item -> bool) -> set -> unit
  val exists : (item -> bool) -> set -> bool
  val all : (item -> bool) -> set -> bool
  val find : (item -> bool) -> set -> item option
end

functor HashSetFn (Key : HASH_KEY) :> MONO_HASH_SET where type Key.hash_key = Key.hash_key =
struct
  structure Key = Key
  structure Table = MonoBuckets (Key)
  type item = Key.hash_key
  type set = unit Table.hash_table

  fun onItem f (item, ()) = f item
  fun itemOf (item, ()) = item

  fun mkEmpty size = Table.mkTable (size, LibBase.NotFound)
  val copy = Table.copy
  val numItems = Table.numItems
  fun isEmpty set = numItems set = 0
  fun member (set, item) = Table.inDomain set item

  fun toList set = Table.list itemOf set
  val listItems = toList
  fun app f = Table.appi (onItem f)
  fun fold f = Table.foldi (fn (item, (), result) => f (item, result))
  fun filter wanted = Table.filteri (onItem wanted)
  fun find wanted set = Option.map itemOf (Table.findi (onItem wanted) set)
  fun exists wanted set = isSome (find wanted set)
  fun all wanted set = not (exists (not o wanted) set)

  fun addc set item = if member (set, item) then () else Table.insert set (item, ())
  fun add (set, item) = addc set item
  fun add' (item, set) = addc set item
  fun addList (set, items) = List.app (addc set) items
  fun addSet (set, more) = app (addc set) more

  fun delete (set, item) = isSome (Table.findAndRemove set item)
  fun subtractc set item = ignore (delete (set, item))
  fun subtract (set, item) = subtractc set item
  val without = subtract
  fun subtract' (item, set) = subtractc set item
  fun subtractList (set, items) = List.app (subtractc set) items
  fun subtractSet (set, fewer) = app (subtractc set) fewer

  fun changed change set = (change set; set)
  fun mkFromList items = changed (fn set => addList (set, items)) (mkEmpty (length items))
  fun mkSingleton item = mkFromList [item]
  fun mapPartial f set = mkFromList (List.mapPartial f (toList set))
  fun map f = mapPartial (SOME o f)

  fun partition wanted set =
    let val (yes, no) = List.partition wanted (toList set)
    in (mkFromList yes, mkFromList no) end

  fun isIn set item = member (set, item)
  fun isSubset (small, large) = all (isIn large) small
  fun disjoint (one, other) = not (exists (isIn other) one)
  fun union (one, other) = changed (fn set => addSet (set, other)) (copy one)
  fun intersection (one, other) = changed (filter (isIn other)) (copy one)
  fun difference (one, other) = changed (filter (not o isIn other)) (copy one)
end
