(* Arrays with no end. Beyond its bound, the greatest index that has been set, an array holds its default. *)
signature DYNAMIC_ARRAY =
sig
  type 'a array
  val array : int * 'a -> 'a array
  val subArray : 'a array * int * int -> 'a array
  val fromList : 'a list * 'a -> 'a array
  val fromVector : 'a vector * 'a -> 'a array
  val toList : 'a array -> 'a list
  val toVector : 'a array -> 'a vector
  val vector : 'a array -> 'a vector
  val tabulate : int * (int -> 'a) * 'a -> 'a array
  val default : 'a array -> 'a
  val sub : 'a array * int -> 'a
  val update : 'a array * int * 'a -> unit
  val bound : 'a array -> int
  val truncate : 'a array * int -> unit
  val appi : (int * 'a -> unit) -> 'a array -> unit
  val app : ('a -> unit) -> 'a array -> unit
  val modifyi : (int * 'a -> 'a) -> 'a array -> unit
  val modify : ('a -> 'a) -> 'a array -> unit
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

structure DynamicArray :> DYNAMIC_ARRAY =
struct
  datatype 'a array = Dynamic of {cells : 'a Array.array ref, bound : int ref, default : 'a}

  fun over (cells, default) = Dynamic {cells = ref cells, bound = ref (Array.length cells - 1), default = default}
  fun array (size, default) = Dynamic {cells = ref (Array.array (size, default)), bound = ref ~1, default = default}
  fun fromList (items, default) = over (Array.fromList items, default)
  fun tabulate (size, f, default) = over (Array.tabulate (size, f), default)
  fun fromVector (items, default) = tabulate (Vector.length items, fn i => Vector.sub (items, i), default)

  fun default (Dynamic {default, ...}) = default
  fun bound (Dynamic {bound, ...}) = !bound
  fun sub (Dynamic {cells, bound, default}, index) = if index > !bound then default else Array.sub (!cells, index)

  fun update (Dynamic {cells, bound, default}, index, item) =
    ( if index < Array.length (!cells) then ()
      else
        let
          val doubled = 2 * Int.min (Array.length (!cells), Array.maxLen div 2)
          val larger = Array.array (Int.max (doubled, index + 1), default)
        in
          Array.copy {src = !cells, dst = larger, di = 0};
          cells := larger
        end
    ; Array.update (!cells, index, item)
    ; bound := Int.max (!bound, index) )

  fun subArray (whole, low, high) =
    if low < 0 orelse high < low - 1 then raise Size
    else tabulate (Int.max (0, Int.min (high, bound whole) - low + 1), fn i => sub (whole, low + i), default whole)

  fun truncate (Dynamic {cells, bound, default}, size) =
    if size < 0 then raise Size
    else if size > !bound then ()
    else
      ( ArraySlice.modify (fn _ => default) (ArraySlice.slice (!cells, size, SOME (!bound + 1 - size)))
      ; bound := size - 1 )

  fun defined (Dynamic {cells, bound, ...}) = ArraySlice.slice (!cells, 0, SOME (!bound + 1))

  fun toVector array = ArraySlice.vector (defined array)
  val vector = toVector
  fun appi f = ArraySlice.appi f o defined
  fun app f = ArraySlice.app f o defined
  fun modifyi f = ArraySlice.modifyi f o defined
  fun modify f = ArraySlice.modify f o defined
  fun foldli f start = ArraySlice.foldli f start o defined
  fun foldri f start = ArraySlice.foldri f start o defined
  fun foldl f start = ArraySlice.foldl f start o defined
  fun foldr f start = ArraySlice.foldr f start o defined
  fun findi wanted = ArraySlice.findi wanted o defined
  fun find wanted = ArraySlice.find wanted o defined
  fun exists wanted = ArraySlice.exists wanted o defined
  fun all wanted = ArraySlice.all wanted o defined
  fun collate compare (one, other) = ArraySlice.collate compare (defined one, defined other)
  fun toList array = foldr op:: [] array
end

signature MONO_DYNAMIC_ARRAY =
sig
  type elem
  type array
  val array : int * elem -> array
  val subArray : array * int * int -> array
  val fromList : elem list * elem -> array
  val toList : array -> elem list
  val tabulate : int * (int -> elem) * elem -> array
  val default : array -> elem
  val sub : array * int -> elem
  val update : array * int * elem -> unit
  val bound : array -> int
  val truncate : array * int -> unit
end

(* Every array is flat, so a monomorphic one has nothing to add. *)
functor DynamicArrayFn (A : MONO_ARRAY) : MONO_DYNAMIC_ARRAY =
struct
  open DynamicArray
  type elem = A.elem
  type array = elem array
end
