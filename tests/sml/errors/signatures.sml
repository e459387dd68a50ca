signature SET =
sig
  eqtype item
  datatype shape = Empty | Single
  val member : item * item list -> bool
  val map : ('a -> 'b) -> 'a list -> 'b list
  val size : int
end

structure Set : SET =
struct
  type item = real
  datatype shape = Empty | Many
  fun member (item, items) = 0
  fun map f (items : int list) = List.map f items
  val sise = 0
end

functor Twice (val n : int) = struct val twice = n ^ n end
structure Reported = Twice (val n = 1)
