signature ARRAY =
sig
  type 'a array = 'a array
  type 'a vector = 'a vector
  val maxLen : int
  val array : int * 'a -> 'a array
  val fromList : 'a list -> 'a array
  val tabulate : int * (int -> 'a) -> 'a array
  val length : 'a array -> int
  val sub : 'a array * int -> 'a
  val update : 'a array * int * 'a -> unit
  val vector : 'a array -> 'a vector
  val copy : {src : 'a array, dst : 'a array, di : int} -> unit
  val copyVec : {src : 'a vector, dst : 'a array, di : int} -> unit
  val modifyi : (int * 'a -> 'a) -> 'a array -> unit
  val modify : ('a -> 'a) -> 'a array -> unit
  val appi : (int * 'a -> unit) -> 'a array -> unit
  val app : ('a -> unit) -> 'a array -> unit
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val findi : (int * 'a -> bool) -> 'a array -> (int * 'a) option
  val find : ('a -> bool) -> 'a array -> 'a option
  val exists : ('a -> bool) -> 'a array -> bool
  val all : ('a -> bool) -> 'a array -> bool
  val collate : ('a * 'a -> order) -> 'a array * 'a array -> order
end

structure Array : ARRAY =
struct
  type 'a array = 'a array
  type 'a vector = 'a vector

  structure Elements = Traversal (type 'a sequence = 'a array
                                  type 'a t = 'a array
                                  fun base items = (items, 0, Prim.arrayLength items))
  open Elements

  val maxLen = Prim.maxLength
  val length = Prim.arrayLength
  val sub = _prim "Index" : 'a array * int -> 'a
  val update = _prim "Update" : 'a array * int * 'a -> unit
  val fromList = Build.fromList
  val tabulate = Build.tabulate

  (* Past its start, a long array is filled by copying, which moves many elements at a time. *)
  fun array (count, x) =
    let
      val result = Prim.newArray count
      val start = if count < 256 then count else 64
      fun fill i = if i < start then (Prim.store (result, i, x); fill (Prim.succ i)) else ()
      fun spread filled =
        if filled = count then result
        else
          let
            val most = if filled < 4096 then filled else 4096
            val missing = Prim.subtract (count, filled)
            val more = if missing < most then missing else most
          in
            Prim.copyArray (result, 0, result, filled, more); spread (Prim.add (filled, more))
          end
    in
      fill 0; spread start
    end

  fun copyVec {src, dst, di} =
    Prim.copyVector (src, 0, dst, di, Slice.lengthWithin (length dst, di, SOME (Prim.vectorLength src)))

  fun modifyi f items = appi (fn (i, x) => Prim.store (items, i, f (i, x))) items
  fun modify f items = appi (fn (i, x) => Prim.store (items, i, f x)) items
end
