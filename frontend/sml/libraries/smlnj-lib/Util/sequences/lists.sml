signature LIST_SORT =
sig
  (* Stable, and ascending by a function that means "greater than". *)
  val sort : ('a * 'a -> bool) -> 'a list -> 'a list
  val uniqueSort : ('a * 'a -> order) -> 'a list -> 'a list
  val sorted : ('a * 'a -> bool) -> 'a list -> bool
end

structure ListMergeSort : LIST_SORT =
struct
  (* Merges the runs that the list has already, so one in order or in reverse takes linear time. *)
  fun sort greater items =
    let
      fun merge ([], other) = other
        | merge (one, []) = one
        | merge (one as a :: one', other as b :: other') =
            if greater (a, b) then b :: merge (one, other') else a :: merge (one', other)

      fun runs (a :: b :: rest) = if greater (a, b) then falling (b, [a], rest) else rising (b, [a], rest)
        | runs short = [short]
      and falling (last, run, rest as next :: rest') =
            if greater (last, next) then falling (next, last :: run, rest') else (last :: run) :: runs rest
        | falling (last, run, []) = [last :: run]
      and rising (last, run, rest as next :: rest') =
            if greater (last, next) then rev (last :: run) :: runs rest else rising (next, last :: run, rest')
        | rising (last, run, []) = [rev (last :: run)]

      fun pairs (a :: b :: rest) = merge (a, b) :: pairs rest
        | pairs short = short
      fun rounds [] = []
        | rounds [run] = run
        | rounds several = rounds (pairs several)
    in
      rounds (runs items)
    end

  fun uniqueSort compare items =
    let
      fun distinct (a :: b :: rest) = if compare (a, b) = EQUAL then distinct (a :: rest) else a :: distinct (b :: rest)
        | distinct short = short
    in
      distinct (sort (fn pair => compare pair = GREATER) items)
    end

  fun sorted greater (a :: (rest as b :: _)) = not (greater (a, b)) andalso sorted greater rest
    | sorted _ _ = true
end

signature LIST_XPROD =
sig
  val app : ('a * 'b -> unit) -> 'a list * 'b list -> unit
  val map : ('a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  val fold : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val appX : ('a * 'b -> 'c) -> 'a list * 'b list -> unit
  val mapX : ('a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  val foldX : ('a * 'b * 'c -> 'c) -> 'a list * 'b list -> 'c -> 'c
end

structure ListXProd : LIST_XPROD =
struct
  fun fold f start (outer, inner) =
    foldl (fn (a, result) => foldl (fn (b, result) => f (a, b, result)) result inner) start outer

  fun foldX f lists start = fold f start lists
  fun appX f = fold (fn (a, b, ()) => ignore (f (a, b))) ()
  fun mapX f lists = rev (fold (fn (a, b, done) => f (a, b) :: done) [] lists)
  val app = appX
  val map = mapX
end
