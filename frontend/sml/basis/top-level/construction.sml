fun vector items = Prim.freeze (Build.fromList items)

val implode : char list -> string = vector

fun concat (parts : string list) = Prim.freeze (Build.concat Build.whole parts)

fun substring (text, start, count) = Build.part (text, start, Slice.lengthWithin (size text, start, SOME count))

type substring = string Slice.slice
