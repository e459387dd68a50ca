signature LIST =
sig
  datatype list = datatype list
  exception Empty
  val null : 'a list -> bool
  val length : 'a list -> int
  val @ : 'a list * 'a list -> 'a list
  val hd : 'a list -> 'a
  val tl : 'a list -> 'a list
  val last : 'a list -> 'a
  val getItem : 'a list -> ('a * 'a list) option
  val nth : 'a list * int -> 'a
  val take : 'a list * int -> 'a list
  val drop : 'a list * int -> 'a list
  val rev : 'a list -> 'a list
  val concat : 'a list list -> 'a list
  val revAppend : 'a list * 'a list -> 'a list
  val app : ('a -> unit) -> 'a list -> unit
  val map : ('a -> 'b) -> 'a list -> 'b list
  val mapPartial : ('a -> 'b option) -> 'a list -> 'b list
  val find : ('a -> bool) -> 'a list -> 'a option
  val filter : ('a -> bool) -> 'a list -> 'a list
  val partition : ('a -> bool) -> 'a list -> 'a list * 'a list
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a list -> 'b
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a list -> 'b
  val exists : ('a -> bool) -> 'a list -> bool
  val all : ('a -> bool) -> 'a list -> bool
  val tabulate : int * (int -> 'a) -> 'a list
  val collate : ('a * 'a -> order) -> 'a list * 'a list -> order
end

structure List : LIST =
struct
  datatype list = datatype list
  exception Empty = Empty

  val null = null
  val length = length
  val op @ = op @
  val hd = hd
  val tl = tl
  val rev = rev
  val app = app
  val map = map
  val foldl = foldl
  val foldr = foldr

  fun last [x] = x
    | last (_ :: rest) = last rest
    | last [] = raise Empty

  fun getItem (x :: rest) = SOME (x, rest)
    | getItem [] = NONE

  (* A negative count never reaches zero, so these three run off the end of the list. *)
  fun nth (x :: rest, i) = if i = 0 then x else nth (rest, Prim.pred i)
    | nth ([], _) = raise Subscript

  fun take (_, 0) = []
    | take (x :: rest, count) = x :: take (rest, Prim.pred count)
    | take ([], _) = raise Subscript

  fun drop (items, 0) = items
    | drop (_ :: rest, count) = drop (rest, Prim.pred count)
    | drop ([], _) = raise Subscript

  fun concat [] = []
    | concat (items :: rest) = items @ concat rest

  fun revAppend ([], back) = back
    | revAppend (x :: rest, back) = revAppend (rest, x :: back)

  fun mapPartial f items =
    let
      fun loop [] = []
        | loop (x :: rest) = case f x of SOME y => y :: loop rest | NONE => loop rest
    in
      loop items
    end

  fun find wanted items =
    let
      fun loop [] = NONE
        | loop (x :: rest) = if wanted x then SOME x else loop rest
    in
      loop items
    end

  fun filter wanted items =
    let
      fun loop [] = []
        | loop (x :: rest) = if wanted x then x :: loop rest else loop rest
    in
      loop items
    end

  fun partition wanted items =
    let
      fun loop ([], yes, no) = (rev yes, rev no)
        | loop (x :: rest, yes, no) = if wanted x then loop (rest, x :: yes, no) else loop (rest, yes, x :: no)
    in
      loop (items, [], [])
    end

  fun exists holds items =
    let
      fun loop [] = false
        | loop (x :: rest) = holds x orelse loop rest
    in
      loop items
    end

  fun all holds items =
    let
      fun loop [] = true
        | loop (x :: rest) = holds x andalso loop rest
    in
      loop items
    end

  fun tabulate (count, element) =
    let fun loop i = if i < count then element i :: loop (Prim.succ i) else []
    in if count < 0 then raise Size else loop 0 end

  fun collate compare lists =
    let
      fun loop ([], []) = EQUAL
        | loop ([], _) = LESS
        | loop (_, []) = GREATER
        | loop (x :: xs, y :: ys) = case compare (x, y) of EQUAL => loop (xs, ys) | unequal => unequal
    in
      loop lists
    end
end
