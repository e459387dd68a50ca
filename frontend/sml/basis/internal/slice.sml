(* A range of a vector or an array: the one type beneath every kind of slice, and substrings. *)
structure Slice :>
sig
  type 'sequence slice
  (* Unchecked. *)
  val make : 'sequence * int * int -> 'sequence slice
  val base : 'sequence slice -> 'sequence * int * int
  (* The length of the range that starts at an index in something of a given length, or else Subscript. *)
  val lengthWithin : int * int * int option -> int
end =
struct
  type 'sequence slice = 'sequence * int * int

  fun make range = range
  fun base range = range

  fun lengthWithin (available, start, wanted) =
    if Prim.atMost (start, available) then
      let val rest = Prim.subtract (available, start)
      in case wanted of NONE => rest | SOME count => if Prim.atMost (count, rest) then count else raise Subscript end
    else raise Subscript
end
