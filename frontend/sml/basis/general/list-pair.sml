signature LIST_PAIR =
sig
  exception UnequalLengths
  val zip : 'a list * 'b list -> ('a * 'b) list
  val zipEq : 'a list * 'b list -> ('a * 'b) list
  val unzip : ('a * 'b) list -> 'a list * 'b list
  val app : ('a * 'b -> unit) -> 'a list * 'b list -> unit
  val appEq : ('a * 'b -> unit) -> 'a list * 'b list -> unit
  val map : ('a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  val mapEq : ('a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  val foldl : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val foldr : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val foldlEq : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val foldrEq : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val all : ('a * 'b -> bool) -> 'a list * 'b list -> bool
  val exists : ('a * 'b -> bool) -> 'a list * 'b list -> bool
  val allEq : ('a * 'b -> bool) -> 'a list * 'b list -> bool
end

structure ListPair : LIST_PAIR =
struct
  exception UnequalLengths

  (* Called where one list has ended. *)
  fun checkEnds (false, _, _) = ()
    | checkEnds (true, [], []) = ()
    | checkEnds (true, _, _) = raise UnequalLengths

  fun mapPairs strict f lists =
    let
      fun loop (x :: xs, y :: ys) = f (x, y) :: loop (xs, ys)
        | loop (xs, ys) = (checkEnds (strict, xs, ys); [])
    in
      loop lists
    end

  fun foldLeft strict f initial (left, right) =
    let
      fun loop (x :: xs, y :: ys, result) = loop (xs, ys, f (x, y, result))
        | loop (xs, ys, result) = (checkEnds (strict, xs, ys); result)
    in
      loop (left, right, initial)
    end

  fun foldRight strict f initial lists =
    let
      fun loop (x :: xs, y :: ys) = f (x, y, loop (xs, ys))
        | loop (xs, ys) = (checkEnds (strict, xs, ys); initial)
    in
      loop lists
    end

  fun map f lists = mapPairs false f lists
  fun mapEq f lists = mapPairs true f lists
  fun zip lists = map (fn pair => pair) lists
  fun zipEq lists = mapEq (fn pair => pair) lists
  fun unzip pairs = foldr (fn ((x, y), (xs, ys)) => (x :: xs, y :: ys)) ([], []) pairs
  fun foldl f initial lists = foldLeft false f initial lists
  fun foldlEq f initial lists = foldLeft true f initial lists
  fun foldr f initial lists = foldRight false f initial lists
  fun foldrEq f initial lists = foldRight true f initial lists
  fun app f lists = foldl (fn (x, y, ()) => f (x, y)) () lists
  fun appEq f lists = foldlEq (fn (x, y, ()) => f (x, y)) () lists

  fun exists holds lists =
    let
      fun loop (x :: xs, y :: ys) = holds (x, y) orelse loop (xs, ys)
        | loop _ = false
    in
      loop lists
    end

  fun all holds lists = not (exists (fn pair => not (holds pair)) lists)

  fun allEq holds lists =
    let
      fun loop (x :: xs, y :: ys) = holds (x, y) andalso loop (xs, ys)
        | loop (xs, ys) = null xs andalso null ys
    in
      loop lists
    end
end
