signature ARRAY_SORT =
sig
  val sort : ('a * 'a -> order) -> 'a array -> unit
  val sorted : ('a * 'a -> order) -> 'a array -> bool
end

signature MONO_ARRAY_SORT =
sig
  structure A : MONO_ARRAY
  val sort : (A.elem * A.elem -> order) -> A.array -> unit
  val sorted : (A.elem * A.elem -> order) -> A.array -> bool
end

(* Quicksort, which turns to heapsort where the pivots have been bad, and to insertion for short ranges. *)
functor Introsort
  (type 'a array
   type 'a elem
   val length : 'a array -> int
   val sub : 'a array * int -> 'a elem
   val update : 'a array * int * 'a elem -> unit) =
struct
  val short = 12

  (* Each range includes `low` and not `high`. *)
  fun sort compare array =
    let
      fun at index = sub (array, index)
      fun less pair = compare pair = LESS
      fun swap (i, j) = let val item = at i in update (array, i, at j); update (array, j, item) end

      fun insertion (low, next, high) =
        let
          fun sink i = if i > low andalso less (at i, at (i - 1)) then (swap (i, i - 1); sink (i - 1)) else ()
        in
          if next < high then (sink next; insertion (low, next + 1, high)) else ()
        end

      fun heapsort (low, high) =
        let
          fun below (i, j) = less (at (low + i), at (low + j))
          fun sift (parent, count) =
            if parent >= count div 2 then ()
            else
              let
                val left = 2 * parent + 1
                val child = if left + 1 < count andalso below (left, left + 1) then left + 1 else left
              in
                if below (parent, child) then (swap (low + parent, low + child); sift (child, count)) else ()
              end
          fun build parent = if parent >= 0 then (sift (parent, high - low); build (parent - 1)) else ()
          fun drain last = if last > 0 then (swap (low, low + last); sift (0, last); drain (last - 1)) else ()
        in
          build ((high - low) div 2);
          drain (high - low - 1)
        end

      (* Both scans stop at the pivot's equals, which so end up on both sides. *)
      fun partition (low, high) =
        let
          val middle = low + (high - low) div 2
          fun order (i, j) = if less (at j, at i) then swap (i, j) else ()
          val () = (order (low, middle); order (middle, high - 1); order (low, middle); swap (low, middle))
          val pivot = at low
          fun up i = if i < high andalso less (at i, pivot) then up (i + 1) else i
          fun down j = if j > low andalso less (pivot, at j) then down (j - 1) else j
          fun cross (i, j) = if i < j then (swap (i, j); cross (up (i + 1), down (j - 1))) else (swap (low, j); j)
        in
          cross (up (low + 1), down (high - 1))
        end

      (* The credit falls by a quarter at each level, and so lasts for a logarithmic depth. *)
      fun quicksort (low, high, credit) =
        if high - low <= short then insertion (low, low + 1, high)
        else if credit = 0 then heapsort (low, high)
        else
          let val (pivot, credit) = (partition (low, high), credit div 4 * 3)
          in quicksort (low, pivot, credit); quicksort (pivot + 1, high, credit) end
    in
      quicksort (0, length array, length array)
    end

  fun sorted compare array =
    let
      fun isInOrder i = compare (sub (array, i - 1), sub (array, i)) <> GREATER
      fun from i = i >= length array orelse (isInOrder i andalso from (i + 1))
    in
      from 1
    end
end

structure ArrayQSort : ARRAY_SORT = Introsort (open Array type 'a elem = 'a)

functor ArrayQSortFn (A : MONO_ARRAY) : MONO_ARRAY_SORT =
struct
  structure A = A
  structure Sort = Introsort (open A type 'a array = A.array type 'a elem = A.elem)
  open Sort
end

functor BSearchFn (A : MONO_ARRAY) :
sig
  structure A : MONO_ARRAY
  val bsearch : ('a * A.elem -> order) -> 'a * A.array -> (int * A.elem) option
end =
struct
  structure A = A

  fun bsearch compare (key, array) =
    let
      fun between (low, high) =
        if low > high then NONE
        else
          let
            val middle = low + (high - low) div 2
            val item = A.sub (array, middle)
          in
            case compare (key, item) of
              LESS => between (low, middle - 1)
            | GREATER => between (middle + 1, high)
            | EQUAL => SOME (middle, item)
          end
    in
      between (0, A.length array - 1)
    end
end
