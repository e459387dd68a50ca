(* The primitives that many files share. Nearly every program loads this file, so it holds nothing else. *)
structure Prim =
struct
  (* For signatures and structures whose own types hide these. *)
  type int = int
  type word = word
  type real = real
  type char = char
  type string = string

  val maxLength = 0xFFFFFFFFFF

  (* These wrap around: they are for counters whose range is already known. *)
  val add = _prim "Int(Add)" : int * int -> int
  val subtract = _prim "Int(Sub)" : int * int -> int
  fun succ i = add (i, 1)
  fun pred i = subtract (i, 1)

  (* Unsigned comparisons, which refuse a negative index in the same test. *)
  val below = _prim "CompareUnsigned(Less)" : int * int -> bool
  val atMost = _prim "CompareUnsigned(LessOrEqual)" : int * int -> bool

  val toWord = _prim "Cast" : int -> word
  val toInt = _prim "Cast" : word -> int
  val toChar = _prim "Wrap" : int -> char

  val vectorLength = _prim "Length" : 'a vector -> int
  val arrayLength = _prim "Length" : 'a array -> int
  val newArray = _prim "NewArray" : int -> 'a array
  val freeze = _prim "Freeze" : 'a array -> 'a vector

  (* None of these checks its indices. *)
  val vectorAt = _prim "IndexUnchecked" : 'a vector * int -> 'a
  val arrayAt = _prim "IndexUnchecked" : 'a array * int -> 'a
  val store = _prim "UpdateUnchecked" : 'a array * int * 'a -> unit
  val copyVector = _prim "CopyElements" : 'a vector * int * 'a array * int * int -> unit
  val copyArray = _prim "CopyElements" : 'a array * int * 'a array * int * int -> unit
end
