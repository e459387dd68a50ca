signature MLTON_ARRAY =
sig
  val unfoldi : int * 'b * (int * 'b -> 'a * 'b) -> 'a array * 'b
end

structure MLtonArray : MLTON_ARRAY =
struct
  fun unfoldi (length, start, step) =
    let
      val state = ref start
      fun element index = let val (item, next) = step (index, !state) in state := next; item end
      val items = Array.tabulate (length, element)
    in
      (items, !state)
    end
end

signature MLTON_VECTOR =
sig
  val create : int -> {done : unit -> 'a vector, sub : int -> 'a, update : int * 'a -> unit}
  val unfoldi : int * 'b * (int * 'b -> 'a * 'b) -> 'a vector * 'b
end

structure MLtonVector : MLTON_VECTOR =
struct
  fun create length =
    let
      val (items, filled, isDone) = (Prim.newArray length, ref 0, ref false)
      fun sub index = if Prim.below (index, !filled) then Prim.arrayAt (items, index) else raise Subscript
      fun update (index, item) =
        if !isDone orelse index >= length orelse not (Prim.atMost (index, !filled)) then raise Subscript
        else (Prim.store (items, index, item); filled := Int.max (!filled, index + 1))
      fun done () =
        if !isDone then raise Fail "Vector.create: done was called already"
        else if !filled < length then raise Fail "Vector.create: the vector is not full"
        else (isDone := true; Prim.freeze items)
    in
      {done = done, sub = sub, update = update}
    end

  fun unfoldi arguments = let val (items, last) = MLtonArray.unfoldi arguments in (Prim.freeze items, last) end
end

signature MLTON_MONO_ARRAY =
sig
  type t
  type elem
  val fromPoly : elem array -> t
  val toPoly : t -> elem array
end

signature MLTON_MONO_VECTOR =
sig
  type t
  type elem
  val fromPoly : elem vector -> t
  val toPoly : t -> elem vector
end

(* A monomorphic sequence is a polymorphic one already. *)
functor MLtonMono (type t type elem) =
struct
  type t = t
  type elem = elem
  fun fromPoly (items : t) = items
  val toPoly = fromPoly
end
