(* For programs written for other compilers. Here the indices are checked all the same. *)
structure Unsafe =
struct
  structure Vector = Vector
  structure Array = Array
  structure CharVector = CharVector
  structure CharArray = CharArray
  structure Word8Vector = Word8Vector
  structure Word8Array = Word8Array
  structure Real64Array = Real64Array
end
