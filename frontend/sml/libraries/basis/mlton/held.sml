(* The runtime takes a value of any type as the element of a vector, whose header says how it is held. *)
structure Held =
struct
  val one = _prim "VectorOf" : 'a -> 'a vector
  val two = _prim "VectorOf" : 'a * 'a -> 'a vector
end
