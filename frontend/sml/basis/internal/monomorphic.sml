(* Programs are monomorphised, so the polymorphic sequences are already flat: these only fix the element type. *)
functor MonoVector (type elem) : MONO_VECTOR =
struct
  open Vector
  type elem = elem
  type vector = elem vector
end

functor MonoArray (type elem) : MONO_ARRAY =
struct
  open Array
  type elem = elem
  type array = elem array
  type vector = elem vector
end

functor MonoVectorSlice (type elem) : MONO_VECTOR_SLICE =
struct
  open VectorSlice
  type elem = elem
  type vector = elem vector
  type slice = elem slice
end

functor MonoArraySlice (type elem) : MONO_ARRAY_SLICE =
struct
  open ArraySlice
  type elem = elem
  type array = elem array
  type vector = elem vector
  type slice = elem slice
  type vector_slice = elem VectorSlice.slice
end
