signature MONO_HASH2_TABLE =
sig
  structure Key1 : HASH_KEY
  structure Key2 : HASH_KEY
  type 'a hash_table
  val mkTable : int * exn -> 'a hash_table
  val clear : 'a hash_table -> unit
  (* Discards the entries that have either key. *)
  val insert : 'a hash_table -> Key1.hash_key * Key2.hash_key * 'a -> unit
  val inDomain1 : 'a hash_table -> Key1.hash_key -> bool
  val inDomain2 : 'a hash_table -> Key2.hash_key -> bool
  val lookup1 : 'a hash_table -> Key1.hash_key -> 'a
  val lookup2 : 'a hash_table -> Key2.hash_key -> 'a
  val find1 : 'a hash_table -> Key1.hash_key -> 'a option
  val find2 : 'a hash_table -> Key2.hash_key -> 'a option
  val remove1 : 'a hash_table -> Key1.hash_key -> 'a
  val remove2 : 'a hash_table -> Key2.hash_key -> 'a
  val numItems : 'a hash_table -> int
  val listItems : 'a hash_table -> 'a list
  val listItemsi : 'a hash_table -> (Key1.hash_key * Key2.hash_key * 'a) list
  val app : ('a -> unit) -> 'a hash_table -> unit
  val appi : (Key1.hash_key * Key2.hash_key * 'a -> unit) -> 'a hash_table -> unit
  val map : ('a -> 'b) -> 'a hash_table -> 'b hash_table
  val mapi : (Key1.hash_key * Key2.hash_key * 'a -> 'b) -> 'a hash_table -> 'b hash_table
  val fold : ('a * 'b -> 'b) -> 'b -> 'a hash_table -> 'b
  val foldi : (Key1.hash_key * Key2.hash_key * 'a * 'b -> 'b) -> 'b -> 'a hash_table -> 'b
  val filter : ('a -> bool) -> 'a hash_table -> unit
  val filteri : (Key1.hash_key * Key2.hash_key * 'a -> bool) -> 'a hash_table -> unit
  val copy : 'a hash_table -> 'a hash_table
  val bucketSizes : 'a hash_table -> int list * int list
end

functor Hash2TableFn (structure Key1 : HASH_KEY structure Key2 : HASH_KEY) :>
  MONO_HASH2_TABLE where type Key1.hash_key = Key1.hash_key where type Key2.hash_key = Key2.hash_key =
struct
  structure Key1 = Key1
  structure Key2 = Key2
  structure First = HashTableFn (Key1)
  structure Second = HashTableFn (Key2)

  (* The second key leads to the first, and that to the entry. *)
  type 'a hash_table = (Key2.hash_key * 'a) First.hash_table * Key1.hash_key Second.hash_table

  fun mkTable how = (First.mkTable how, Second.mkTable how)
  fun clear (entries, keys) = (First.clear entries; Second.clear keys)
  fun numItems (entries, _) = First.numItems entries
  fun bucketSizes (entries, keys) = (First.bucketSizes entries, Second.bucketSizes keys)

  fun valueOf (_, value) = value
  fun inDomain1 (entries, _) = First.inDomain entries
  fun inDomain2 (_, keys) = Second.inDomain keys
  fun lookup1 (entries, _) key = valueOf (First.lookup entries key)
  fun lookup2 (table as (_, keys)) key = lookup1 table (Second.lookup keys key)
  fun find1 (entries, _) key = Option.map valueOf (First.find entries key)
  fun find2 (table as (_, keys)) key = Option.map (lookup1 table) (Second.find keys key)

  fun remove1 (entries, keys) key =
    let val (second, value) = First.remove entries key
    in ignore (Second.remove keys second); value end

  fun remove2 (entries, keys) key = valueOf (First.remove entries (Second.remove keys key))

  fun insert (table as (entries, keys)) (first, second, value) =
    ( if inDomain1 table first then ignore (remove1 table first) else ()
    ; if inDomain2 table second then ignore (remove2 table second) else ()
    ; First.insert entries (first, (second, value))
    ; Second.insert keys (second, first) )

  fun flat f (first, (second, value)) = f (first, second, value)
  fun onValue f (_, _, value) = f value

  fun listItems (entries, _) = List.map valueOf (First.listItems entries)
  fun listItemsi (entries, _) = List.map (flat (fn entry => entry)) (First.listItemsi entries)
  fun appi f (entries, _) = First.appi (flat f) entries
  fun app f = appi (onValue f)
  fun mapi f (entries, keys) = (First.mapi (flat (fn entry => (#2 entry, f entry))) entries, Second.copy keys)
  fun map f = mapi (onValue f)
  fun copy table = map (fn value => value) table

  fun foldi f start (entries, _) =
    First.foldi (fn (first, (second, value), result) => f (first, second, value, result)) start entries

  fun fold f = foldi (fn (_, _, value, result) => f (value, result))

  fun filteri wanted (entries, keys) =
    (First.filteri (flat wanted) entries; Second.filter (First.inDomain entries) keys)

  fun filter wanted = filteri (onValue wanted)
end
