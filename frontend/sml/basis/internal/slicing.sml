(* What slices of vectors and slices of arrays have in common. *)
functor Slicing (type 'a sequence) =
struct
  type 'a slice = 'a sequence Slice.slice

  val base = Slice.base

  structure Elements = Traversal (type 'a sequence = 'a sequence type 'a t = 'a slice val base = base)
  open Elements

  val sequenceLength = _prim "Length" : 'a sequence -> int

  fun full source = Slice.make (source, 0, sequenceLength source)

  fun slice (source, start, wanted) =
    Slice.make (source, start, Slice.lengthWithin (sequenceLength source, start, wanted))

  fun subslice (items, offset, wanted) =
    let val (source, start, count) = base items
    in Slice.make (source, Prim.add (start, offset), Slice.lengthWithin (count, offset, wanted)) end

  fun sub (items, i) = if Prim.below (i, length items) then element (items, i) else raise Subscript

  fun isEmpty items = length items = 0

  fun getItem items =
    let val (source, start, count) = base items
    in if count = 0 then NONE else SOME (at (source, start), Slice.make (source, Prim.succ start, Prim.pred count)) end
end
