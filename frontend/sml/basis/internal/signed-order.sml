(* The order of a type that is held as a signed integer, or as an unsigned one of less than 64 bits. *)
functor SignedOrder (type t) =
struct
  val op < = _prim "Compare(Less)" : t * t -> bool
  val op <= = _prim "Compare(LessOrEqual)" : t * t -> bool
  val op > = _prim "Compare(Greater)" : t * t -> bool
  val op >= = _prim "Compare(GreaterOrEqual)" : t * t -> bool

  fun compare (a, b) = if a < b then LESS else if a > b then GREATER else EQUAL
  fun min (a, b) = if a < b then a else b
  fun max (a, b) = if a < b then b else a
end
