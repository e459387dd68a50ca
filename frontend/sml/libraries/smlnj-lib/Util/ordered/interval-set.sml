signature INTERVAL_DOMAIN =
sig
  type point
  val compare : point * point -> order
  val succ : point -> point
  val pred : point -> point
  val isSucc : point * point -> bool
  val minPt : point
  val maxPt : point
end

signature INTERVAL_SET =
sig
  structure D : INTERVAL_DOMAIN
  type item = D.point
  type interval = item * item
  type set
  val empty : set
  val universe : set
  val singleton : item -> set
  val fromList : item list -> set
  val interval : item * item -> set
  val isEmpty : set -> bool
  val isUniverse : set -> bool
  val member : set * item -> bool
  val toList : set -> item list
  val items : set -> item list
  val intervals : set -> interval list
  val add : set * item -> set
  val add' : item * set -> set
  val addInt : set * interval -> set
  val addInt' : interval * set -> set
  val complement : set -> set
  val union : set * set -> set
  val intersect : set * set -> set
  val difference : set * set -> set
  val app : (item -> unit) -> set -> unit
  val foldl : (item * 'a -> 'a) -> 'a -> set -> 'a
  val foldr : (item * 'a -> 'a) -> 'a -> set -> 'a
  val filter : (item -> bool) -> set -> set
  val exists : (item -> bool) -> set -> bool
  val all : (item -> bool) -> set -> bool
  val appInt : (interval -> unit) -> set -> unit
  val foldlInt : (interval * 'a -> 'a) -> 'a -> set -> 'a
  val foldrInt : (interval * 'a -> 'a) -> 'a -> set -> 'a
  val filterInt : (interval -> bool) -> set -> set
  val existsInt : (interval -> bool) -> set -> bool
  val allInt : (interval -> bool) -> set -> bool
  val compare : set * set -> order
  val isSubset : set * set -> bool
end

functor IntervalSetFn (D : INTERVAL_DOMAIN) : INTERVAL_SET =
struct
  structure D = D
  type item = D.point
  type interval = item * item

  (* In ascending order, with a gap after each. *)
  datatype set = Set of interval list

  fun less pair = D.compare pair = LESS
  fun same pair = D.compare pair = EQUAL
  fun isApart (high, low) = less (high, low) andalso not (D.isSucc (high, low))

  val empty = Set []
  val universe = Set [(D.minPt, D.maxPt)]
  fun intervals (Set spans) = spans
  fun interval (low, high) = if less (high, low) then raise Domain else Set [(low, high)]
  fun singleton item = Set [(item, item)]
  fun isEmpty (Set spans) = null spans

  (* Adds an interval to descending ones, of which none starts after it. *)
  fun extend (span, []) = [span]
    | extend (span as (low, high), done as (lastLow, lastHigh) :: earlier) =
        if isApart (lastHigh, low) then span :: done
        else if less (lastHigh, high) then (lastLow, high) :: earlier
        else done

  fun union (Set one, Set other) =
    let
      fun loop ([], rest, done) = List.foldl extend done rest
        | loop (rest, [], done) = List.foldl extend done rest
        | loop (one as (a as (low, _)) :: one', other as (b as (low', _)) :: other', done) =
            if less (low, low') then loop (one', other, extend (a, done)) else loop (one, other', extend (b, done))
    in
      Set (rev (loop (one, other, [])))
    end

  fun complement (Set spans) =
    let
      fun gaps (from, []) = [(from, D.maxPt)]
        | gaps (from, (low, high) :: rest) =
            let val later = if same (high, D.maxPt) then [] else gaps (D.succ high, rest)
            in if less (from, low) then (from, D.pred low) :: later else later end
    in
      Set (gaps (D.minPt, spans))
    end

  fun difference (one, other) = complement (union (complement one, other))
  fun intersect (one, other) = difference (one, complement other)
  fun isSubset sets = isEmpty (difference sets)
  fun isUniverse set = isEmpty (complement set)

  fun addInt (set, span) = union (set, interval span)
  fun addInt' (span, set) = addInt (set, span)
  fun add (set, item) = union (set, singleton item)
  fun add' (item, set) = add (set, item)

  fun addLast (item, done) = extend ((item, item), done)
  fun fromList items = Set (rev (List.foldl addLast [] (ListMergeSort.uniqueSort D.compare items)))

  fun appInt f (Set spans) = List.app f spans
  fun foldlInt f start (Set spans) = List.foldl f start spans
  fun foldrInt f start (Set spans) = List.foldr f start spans
  fun filterInt wanted (Set spans) = Set (List.filter wanted spans)
  fun existsInt wanted (Set spans) = List.exists wanted spans
  fun allInt wanted (Set spans) = List.all wanted spans
  fun member (set, item) = existsInt (fn (low, high) => not (less (item, low) orelse less (high, item))) set

  fun walk (step, f) (from, to, result) =
    if same (from, to) then f (from, result) else walk (step, f) (step from, to, f (from, result))

  fun foldl f = foldlInt (fn ((low, high), result) => walk (D.succ, f) (low, high, result))
  fun foldr f = foldrInt (fn ((low, high), result) => walk (D.pred, f) (high, low, result))
  fun app f = foldl (fn (item, ()) => f item) ()
  fun toList set = foldr op:: [] set
  val items = toList

  fun filter wanted set =
    Set (rev (foldl (fn (item, done) => if wanted item then addLast (item, done) else done) [] set))

  fun exists wanted =
    let fun within (low, high) = wanted low orelse (less (low, high) andalso within (D.succ low, high))
    in existsInt within end

  fun all wanted set = not (exists (not o wanted) set)

  fun compare (Set one, Set other) =
    let
      fun byEnds ((low, high), (low', high')) =
        case D.compare (low, low') of
          EQUAL => D.compare (high, high')
        | order => order
    in
      List.collate byEnds (one, other)
    end
end
