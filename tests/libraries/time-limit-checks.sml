fun forever () : int = forever ()
fun within milliseconds = TimeLimit.timeLimit (Time.fromMilliseconds milliseconds)
val hour = 3600000
val () = isInts "2" [within hour abs ~2]
val () = raises "Div" (fn () => within hour (fn n => 1 div n) 0)
val () = raises "TimeOut" (within 5 (fn () => forever () handle _ => 0))
val () = raises "TimeOut" (within 5 (within hour forever))
val () = done ()
