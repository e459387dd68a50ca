structure Int = FixedInteger (type t = int val bits = 64 fun toInt (n : int) = n val fromInt = toInt)
