val count = ref 0
val mixed = 1.5 * 2
val unread = count + 1
val joined = "a" + "b"
val halves = 1 / 2
val reals = 1.0 = 2.0
val unapplied = 1 + size
val byte = 0w256 : Word8.word
fun same (a : 'a, b) = a = b
