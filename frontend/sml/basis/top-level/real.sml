val real = _prim "ToReal" : int -> real

fun floor x = Whole.toInt (Whole.floor x)
fun ceil x = Whole.toInt (Whole.ceiling x)
fun trunc x = Whole.toInt x
fun round x = Whole.toInt (Whole.nearest x)
