(* Integers of fewer than 64 bits, held in a built-in type that is at least as wide. *)
functor NarrowInteger (eqtype t
                       val bits : int) =
  FixedInteger (type t = t
                val bits = bits
                val toInt = _prim "Wrap" : t -> int
                fun fromInt n = if Bits.signExtend (n, bits) = n then (_prim "Wrap" : int -> t) n else raise Overflow)
