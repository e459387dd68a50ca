val size = _prim "Length" : string -> int
val str = _prim "VectorOf" : char -> string
val ord = _prim "Wrap" : char -> int

fun chr code = if Prim.below (code, 256) then Prim.toChar code else raise Chr

fun op ^ (front, back) : string =
  let val result = Prim.newArray (Prim.add (size front, size back))
  in
    Prim.copyVector (front, 0, result, 0, size front);
    Prim.copyVector (back, 0, result, size front, size back);
    Prim.freeze result
  end

fun explode text =
  let fun loop (i, result) = if i < 0 then result else loop (Prim.pred i, Prim.vectorAt (text, i) :: result)
  in loop (Prim.pred (size text), []) end
