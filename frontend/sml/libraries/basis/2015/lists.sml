signature LIST =
sig
  include LIST
  val unfoldl : ('state -> ('a * 'state) option) -> 'state -> 'a list
  val unfoldr : ('state -> ('a * 'state) option) -> 'state -> 'a list
  val reduce : ('a * 'a -> 'a) -> 'a -> 'a list -> 'a
  val appi : (int * 'a -> unit) -> 'a list -> unit
  val mapi : (int * 'a -> 'b) -> 'a list -> 'b list
  val mapPartiali : (int * 'a -> 'b option) -> 'a list -> 'b list
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a list -> 'b
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a list -> 'b
  val findi : (int * 'a -> bool) -> 'a list -> (int * 'a) option
  val revMap : ('a -> 'b) -> 'a list -> 'b list
  val revMapi : (int * 'a -> 'b) -> 'a list -> 'b list
  val revMapPartial : ('a -> 'b option) -> 'a list -> 'b list
  val revMapPartiali : (int * 'a -> 'b option) -> 'a list -> 'b list
  val concatMap : ('a -> 'b list) -> 'a list -> 'b list
  val concatMapi : (int * 'a -> 'b list) -> 'a list -> 'b list
  val foldMapl : ('b * 'c -> 'c) -> ('a -> 'b) -> 'c -> 'a list -> 'c
  val foldMapr : ('b * 'c -> 'c) -> ('a -> 'b) -> 'c -> 'a list -> 'c
  val splitAt : 'a list * int -> 'a list * 'a list
  val update : 'a list * int * 'a -> 'a list
  val sub : 'a list * int -> 'a
end

structure List : LIST =
struct
  open List

  fun unfoldr next start =
    let fun loop (state, items) = case next state of SOME (x, state) => loop (state, x :: items) | NONE => items
    in loop (start, []) end

  fun unfoldl next start = rev (unfoldr next start)

  fun reduce _ default [] = default
    | reduce f _ (first :: others) = foldl f first others

  fun foldli f initial items =
    let
      fun loop (_, [], result) = result
        | loop (i, x :: rest, result) = loop (i + 1, rest, f (i, x, result))
    in
      loop (0, items, initial)
    end

  fun foldri f initial items =
    let
      fun loop (_, []) = initial
        | loop (i, x :: rest) = f (i, x, loop (i + 1, rest))
    in
      loop (0, items)
    end

  fun findi wanted items =
    let
      fun loop (_, []) = NONE
        | loop (i, x :: rest) = if wanted (i, x) then SOME (i, x) else loop (i + 1, rest)
    in
      loop (0, items)
    end

  fun appi f items = foldli (fn (i, x, ()) => f (i, x)) () items
  fun revMapi f items = foldli (fn (i, x, results) => f (i, x) :: results) [] items
  fun revMap f items = revMapi (fn (_, x) => f x) items
  fun mapi f items = rev (revMapi f items)

  fun revMapPartiali f items =
    foldli (fn (i, x, results) => case f (i, x) of SOME y => y :: results | NONE => results) [] items

  fun revMapPartial f items = revMapPartiali (fn (_, x) => f x) items
  fun mapPartiali f items = rev (revMapPartiali f items)
  fun concatMap f items = concat (map f items)
  fun concatMapi f items = concat (mapi f items)
  fun foldMapl combine f initial items = foldl (fn (x, result) => combine (f x, result)) initial items
  fun foldMapr combine f initial items = foldr (fn (x, result) => combine (f x, result)) initial items
  fun splitAt place = (take place, drop place)
  fun update (items, i, x) = case splitAt (items, i) of (front, _ :: back) => front @ x :: back | _ => raise Subscript
  val sub = nth
end

signature LIST_PAIR =
sig
  include LIST_PAIR
  val appi : (int * 'a * 'b -> unit) -> 'a list * 'b list -> unit
  val appiEq : (int * 'a * 'b -> unit) -> 'a list * 'b list -> unit
  val mapi : (int * 'a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  val mapiEq : (int * 'a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  val mapPartial : ('a * 'b -> 'c option) -> 'a list * 'b list -> 'c list
  val mapPartialEq : ('a * 'b -> 'c option) -> 'a list * 'b list -> 'c list
  val mapPartiali : (int * 'a * 'b -> 'c option) -> 'a list * 'b list -> 'c list
  val mapPartialiEq : (int * 'a * 'b -> 'c option) -> 'a list * 'b list -> 'c list
  val foldli : (int * 'a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val foldliEq : (int * 'a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val foldri : (int * 'a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val foldriEq : (int * 'a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val unzipMap : ('a -> 'b * 'c) -> 'a list -> 'b list * 'c list
  val unzipMapi : (int * 'a -> 'b * 'c) -> 'a list -> 'b list * 'c list
  val find : ('a * 'b -> bool) -> 'a list * 'b list -> ('a * 'b) option
  val findi : (int * 'a * 'b -> bool) -> 'a list * 'b list -> (int * 'a * 'b) option
end

structure ListPair : LIST_PAIR =
struct
  open ListPair

  (* `fold` is foldl or foldlEq, which decides what lists of unequal lengths do. *)
  fun counting fold f initial lists =
    let val (_, result) = fold (fn (x, y, (i, result)) => (i + 1, f (i, x, y, result))) (0, initial) lists
    in result end

  fun foldli f initial lists = counting foldl f initial lists
  fun foldliEq f initial lists = counting foldlEq f initial lists

  fun fromRight f initial pairs = List.foldri (fn (i, (x, y), result) => f (i, x, y, result)) initial pairs
  fun foldri f initial lists = fromRight f initial (zip lists)
  fun foldriEq f initial lists = fromRight f initial (zipEq lists)

  fun appi f lists = foldli (fn (i, x, y, ()) => f (i, x, y)) () lists
  fun appiEq f lists = foldliEq (fn (i, x, y, ()) => f (i, x, y)) () lists

  fun keeping f (i, x, y, results) = case f (i, x, y) of SOME z => z :: results | NONE => results
  fun mapPartiali f lists = rev (foldli (keeping f) [] lists)
  fun mapPartialiEq f lists = rev (foldliEq (keeping f) [] lists)
  fun mapPartial f lists = mapPartiali (fn (_, x, y) => f (x, y)) lists
  fun mapPartialEq f lists = mapPartialiEq (fn (_, x, y) => f (x, y)) lists
  fun mapi f lists = mapPartiali (SOME o f) lists
  fun mapiEq f lists = mapPartialiEq (SOME o f) lists

  fun unzipMap f items = unzip (List.map f items)
  fun unzipMapi f items = unzip (List.mapi f items)
  fun find wanted lists = List.find wanted (zip lists)

  fun findi wanted lists = List.find wanted (mapi (fn found => found) lists)
end
