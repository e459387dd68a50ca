signature VECTOR =
sig
  include VECTOR
  val toList : 'a vector -> 'a list
  val append : 'a vector * 'a -> 'a vector
  val prepend : 'a * 'a vector -> 'a vector
end

structure Vector : VECTOR =
struct
  open Vector

  fun toList items = foldr op :: [] items
  fun append (items, x) = concat [items, fromList [x]]
  fun prepend (x, items) = concat [fromList [x], items]
end

signature ARRAY =
sig
  include ARRAY
  val toList : 'a array -> 'a list
  val fromVector : 'a vector -> 'a array
  val toVector : 'a array -> 'a vector
end

structure Array : ARRAY =
struct
  open Array

  fun toList items = foldr op :: [] items
  fun fromVector items = Build.concat Build.whole [items]
  val toVector = vector
end

signature MONO_VECTOR =
sig
  include MONO_VECTOR
  val toList : vector -> elem list
  val append : vector * elem -> vector
  val prepend : elem * vector -> vector
end

functor MonoVector (type elem) : MONO_VECTOR =
struct
  open Vector
  type elem = elem
  type vector = elem vector
end

signature MONO_ARRAY =
sig
  include MONO_ARRAY
  val toList : array -> elem list
  val fromVector : vector -> array
  val toVector : array -> vector
end

functor MonoArray (type elem) : MONO_ARRAY =
struct
  open Array
  type elem = elem
  type array = elem array
  type vector = elem vector
end

structure CharVector = MonoVector (type elem = char)
structure CharArray = MonoArray (type elem = char)
structure Word8Vector = MonoVector (type elem = word8)
structure Word8Array = MonoArray (type elem = word8)
structure RealVector = MonoVector (type elem = real)
structure RealArray = MonoArray (type elem = real)
structure Real64Vector = MonoVector (type elem = real64)
structure Real64Array = MonoArray (type elem = real64)

signature STRING =
sig
  include STRING
  val rev : string -> string
  val implodeRev : char list -> string
  val concatWithMap : string -> ('a -> string) -> 'a list -> string
end

structure String : STRING =
struct
  open String

  fun implodeRev characters = implode (List.rev characters)
  fun rev text = Vector.tabulate (size text, fn i => sub (text, size text - 1 - i))
  fun concatWithMap separator f items = concatWith separator (List.map f items)
end
