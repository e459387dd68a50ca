signature HASH_TABLE =
sig
  type ('a, 'b) hash_table
  (* Takes a hash function and an equality, then a likely size and what `lookup` and `remove` raise. *)
  val mkTable : ('a -> word) * ('a * 'a -> bool) -> int * exn -> ('a, 'b) hash_table
  val clear : ('a, 'b) hash_table -> unit
  val insert : ('a, 'b) hash_table -> 'a * 'b -> unit
  val insertWith : ('b * 'b -> 'b) -> ('a, 'b) hash_table -> 'a * 'b -> unit
  val insertWithi : ('a * 'b * 'b -> 'b) -> ('a, 'b) hash_table -> 'a * 'b -> unit
  val inDomain : ('a, 'b) hash_table -> 'a -> bool
  val lookup : ('a, 'b) hash_table -> 'a -> 'b
  val find : ('a, 'b) hash_table -> 'a -> 'b option
  val findAndRemove : ('a, 'b) hash_table -> 'a -> 'b option
  val remove : ('a, 'b) hash_table -> 'a -> 'b
  val numItems : ('a, 'b) hash_table -> int
  val listItems : ('a, 'b) hash_table -> 'b list
  val listItemsi : ('a, 'b) hash_table -> ('a * 'b) list
  val app : ('b -> unit) -> ('a, 'b) hash_table -> unit
  val appi : ('a * 'b -> unit) -> ('a, 'b) hash_table -> unit
  val map : ('b -> 'c) -> ('a, 'b) hash_table -> ('a, 'c) hash_table
  val mapi : ('a * 'b -> 'c) -> ('a, 'b) hash_table -> ('a, 'c) hash_table
  val fold : ('b * 'c -> 'c) -> 'c -> ('a, 'b) hash_table -> 'c
  val foldi : ('a * 'b * 'c -> 'c) -> 'c -> ('a, 'b) hash_table -> 'c
  val modify : ('b -> 'b) -> ('a, 'b) hash_table -> unit
  val modifyi : ('a * 'b -> 'b) -> ('a, 'b) hash_table -> unit
  val filter : ('b -> bool) -> ('a, 'b) hash_table -> unit
  val filteri : ('a * 'b -> bool) -> ('a, 'b) hash_table -> unit
  val copy : ('a, 'b) hash_table -> ('a, 'b) hash_table
  val bucketSizes : ('a, 'b) hash_table -> int list
end

(* Chained buckets, whose number is a power of two above the number of entries. *)
structure Buckets =
struct
  datatype ('k, 'v) chain = End | Entry of word * 'k * 'v * ('k, 'v) chain

  datatype ('k, 'v) hash_table =
    Table of
      { hash : 'k -> word,
        same : 'k * 'k -> bool,
        missing : exn,
        count : int ref,
        buckets : ('k, 'v) chain array ref }

  val (fewestBuckets, mostFirstBuckets) = (32, 0x1000000)

  fun mkTable (hash, same) (size, missing) =
    let
      fun enough n = if n >= size orelse n >= mostFirstBuckets then n else enough (2 * n)
      val buckets = Array.array (enough fewestBuckets, End)
    in
      Table {hash = hash, same = same, missing = missing, count = ref 0, buckets = ref buckets}
    end

  fun place (buckets, code) = Word.toIntX (Word.andb (code, Word.fromInt (Array.length buckets - 1)))

  fun push (buckets, code, key, value) =
    let val index = place (buckets, code)
    in Array.update (buckets, index, Entry (code, key, value, Array.sub (buckets, index))) end

  fun doubled buckets =
    let
      val larger = Array.array (2 * Array.length buckets, End)
      fun move End = ()
        | move (Entry (code, key, value, rest)) = (push (larger, code, key, value); move rest)
    in
      Array.app move buckets;
      larger
    end

  fun search (same, buckets, code, key) =
    let
      fun along End = NONE
        | along (Entry (c, k, value, rest)) = if c = code andalso same (key, k) then SOME value else along rest
    in
      along (Array.sub (buckets, place (buckets, code)))
    end

  (* Replaces the entry of a key by what `change` makes of the entries after it. *)
  fun replace (same, buckets, code, key) change =
    let
      fun along End = End
        | along (Entry (c, k, value, rest)) =
            if c = code andalso same (key, k) then change rest else Entry (c, k, value, along rest)
      val index = place (buckets, code)
    in
      Array.update (buckets, index, along (Array.sub (buckets, index)))
    end

  (* These three are given the functions on keys, so that a table of one key type calls them directly. *)
  fun findBy (hash, same) (Table {buckets, ...}) key = search (same, !buckets, hash key, key)

  fun insertBy (hash, same) combine (Table {buckets, count, ...}) (key, value) =
    let
      val code = hash key
    in
      case search (same, !buckets, code, key) of
        SOME old =>
          let val value = combine (key, old, value)
          in replace (same, !buckets, code, key) (fn rest => Entry (code, key, value, rest)) end
      | NONE =>
          ( push (!buckets, code, key, value)
          ; count := !count + 1
          ; if !count >= Array.length (!buckets) then buckets := doubled (!buckets) else () )
    end

  fun removeBy (hash, same) (Table {buckets, count, ...}) key =
    let
      val sought = (same, !buckets, hash key, key)
      val found = search sought
    in
      if isSome found then (replace sought (fn rest => rest); count := !count - 1) else ();
      found
    end

  fun required _ (SOME value) = value
    | required (Table {missing, ...}) NONE = raise missing

  fun numItems (Table {count, ...}) = !count
  fun clear (Table {buckets, count, ...}) = (Array.modify (fn _ => End) (!buckets); count := 0)

  fun foldChain _ (End, result) = result
    | foldChain f (Entry (_, key, value, rest), result) = foldChain f (rest, f (key, value, result))

  fun mapChain _ End = End
    | mapChain f (Entry (code, key, value, rest)) = Entry (code, key, f (key, value), mapChain f rest)

  fun foldi f start (Table {buckets, ...}) = Array.foldl (foldChain f) start (!buckets)
  fun modifyi f (Table {buckets, ...}) = Array.modify (mapChain f) (!buckets)
  fun list f (Table {buckets, ...}) = Array.foldr (foldChain (fn (k, v, rest) => f (k, v) :: rest)) [] (!buckets)

  fun bucketSizes (Table {buckets, ...}) =
    Array.foldr (fn (chain, sizes) => foldChain (fn (_, _, n) => n + 1) (chain, 0) :: sizes) [] (!buckets)

  fun mapi f (Table {hash, same, missing, count, buckets = ref buckets}) =
    let val mapped = Array.tabulate (Array.length buckets, fn index => mapChain f (Array.sub (buckets, index)))
    in Table {hash = hash, same = same, missing = missing, count = ref (!count), buckets = ref mapped} end

  fun filteri wanted (Table {buckets, count, ...}) =
    let
      fun length chain = foldChain (fn (_, _, n) => n + 1) (chain, 0)
      fun sift End = End
        | sift (Entry (code, key, value, rest)) =
            if wanted (key, value) then Entry (code, key, value, sift rest) else sift rest
      fun sifted chain = let val kept = sift chain in count := !count - length chain + length kept; kept end
    in
      Array.modify sifted (!buckets)
    end

  fun findi wanted (Table {buckets = ref buckets, ...}) =
    let
      fun along (Entry (_, key, value, rest), next) =
            if wanted (key, value) then SOME (key, value) else along (rest, next)
        | along (End, next) = if next < Array.length buckets then along (Array.sub (buckets, next), next + 1) else NONE
    in
      along (End, 0)
    end

  fun onValue f (_, value) = f value
  fun listItems table = list (fn (_, value) => value) table
  fun listItemsi table = list (fn entry => entry) table
  fun appi f = foldi (fn (key, value, ()) => f (key, value)) ()
  fun app f = appi (onValue f)
  fun map f = mapi (onValue f)
  fun fold f = foldi (fn (_, value, result) => f (value, result))
  fun modify f = modifyi (onValue f)
  fun filter wanted = filteri (onValue wanted)
  fun copy table = map (fn value => value) table
end

(* The operations that take a key, for tables whose functions on keys `keying` finds. *)
functor KeyedBuckets
  (type 'k key
   val keying : ('k key, 'v) Buckets.hash_table -> ('k key -> word) * ('k key * 'k key -> bool)) =
struct
  open Buckets
  fun find table key = findBy (keying table) table key
  fun inDomain table key = isSome (find table key)
  fun lookup table key = required table (find table key)
  fun findAndRemove table key = removeBy (keying table) table key
  fun remove table key = required table (findAndRemove table key)
  fun insertWithi combine table entry = insertBy (keying table) combine table entry
  fun insertWith combine = insertWithi (fn (_, old, new) => combine (old, new))
  fun insert table entry = insertWithi (fn (_, _, new) => new) table entry
end

structure HashTable :> HASH_TABLE =
  KeyedBuckets (type 'k key = 'k fun keying (Buckets.Table {hash, same, ...}) = (hash, same))
