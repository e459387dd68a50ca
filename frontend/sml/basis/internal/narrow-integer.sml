(* Integers of fewer than 64 bits, held in a built-in type that is at least as wide, and is no wider if one
   has that many bits. *)
functor NarrowInteger (eqtype t
                       val bits : int) =
  FixedInteger (type t = t
                val bits = bits
                val toInt = _prim "Wrap" : t -> int
                fun fromInt n =
                  if bits = 32 orelse bits = 16 orelse bits = 8 orelse Bits.signExtend (n, bits) = n
                  then (_prim "Fit" : int -> t) n
                  else raise Overflow)
