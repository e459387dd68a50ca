(* The functions that read the elements of vectors, arrays and their slices. The loops are written out, one for each
   function, so that each is a single step for the optimiser to specialise. *)
functor Traversal (type 'a sequence
                   type 'a t
                   val base : 'a t -> 'a sequence * int * int) =
struct
  val at = _prim "IndexUnchecked" : 'a sequence * int -> 'a
  val copyElements = _prim "CopyElements" : 'a sequence * int * 'a array * int * int -> unit

  fun length items = let val (_, _, count) = base items in count end

  fun element (items, i) = let val (source, start, _) = base items in at (source, Prim.add (start, i)) end

  fun foldli f initial items =
    let
      val count = length items
      fun loop (i, result) = if i < count then loop (Prim.succ i, f (i, element (items, i), result)) else result
    in
      loop (0, initial)
    end

  fun foldl f initial items =
    let
      val (source, start, count) = base items
      val stop = Prim.add (start, count)
      fun loop (i, result) = if i < stop then loop (Prim.succ i, f (at (source, i), result)) else result
    in
      loop (start, initial)
    end

  fun foldri f initial items =
    let fun loop (i, result) = if i >= 0 then loop (Prim.pred i, f (i, element (items, i), result)) else result
    in loop (Prim.pred (length items), initial) end

  fun foldr f initial items =
    let fun loop (i, result) = if i >= 0 then loop (Prim.pred i, f (element (items, i), result)) else result
    in loop (Prim.pred (length items), initial) end

  fun appi (f : int * 'a -> unit) items =
    let
      val count = length items
      fun loop i = if i < count then (f (i, element (items, i)); loop (Prim.succ i)) else ()
    in
      loop 0
    end

  fun app (f : 'a -> unit) items =
    let
      val count = length items
      fun loop i = if i < count then (f (element (items, i)); loop (Prim.succ i)) else ()
    in
      loop 0
    end

  fun findi wanted items =
    let
      val count = length items
      fun loop i =
        if i < count then
          let val x = element (items, i) in if wanted (i, x) then SOME (i, x) else loop (Prim.succ i) end
        else NONE
    in
      loop 0
    end

  fun find wanted items = case findi (fn (_, x) => wanted x) items of SOME (_, x) => SOME x | NONE => NONE

  fun exists holds items =
    let fun loop i = i < length items andalso (holds (element (items, i)) orelse loop (Prim.succ i))
    in loop 0 end

  fun all holds items =
    let fun loop i = i >= length items orelse (holds (element (items, i)) andalso loop (Prim.succ i))
    in loop 0 end

  fun collate compare (left, right) =
    let
      fun loop i =
        if i = length left then if i = length right then EQUAL else LESS
        else if i = length right then GREATER
        else case compare (element (left, i), element (right, i)) of EQUAL => loop (Prim.succ i) | unequal => unequal
    in
      loop 0
    end

  fun mapi f items = Prim.freeze (Build.tabulate (length items, fn i => f (i, element (items, i))))
  fun map f items = Prim.freeze (Build.tabulate (length items, fn i => f (element (items, i))))

  fun copy {src, dst, di} =
    let val (source, start, count) = base src
    in copyElements (source, start, dst, di, Slice.lengthWithin (Prim.arrayLength dst, di, SOME count)) end

  fun vector items =
    let
      val (source, start, count) = base items
      val result = Prim.newArray count
    in
      copyElements (source, start, result, 0, count); Prim.freeze result
    end
end
