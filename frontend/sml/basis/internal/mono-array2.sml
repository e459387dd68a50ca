functor MonoArray2 (type elem) : MONO_ARRAY2 =
struct
  open Array2
  type elem = elem
  type array = elem array
  type vector = elem vector
  type region = elem region
end
