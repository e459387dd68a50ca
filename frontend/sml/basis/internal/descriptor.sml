(* OS.IO.iodesc, apart from OS so that streams need not load it. *)
structure Descriptor :>
sig
  eqtype t
  val fromInt : int -> t
  val toInt : t -> int
end =
struct
  type t = int
  fun fromInt number = number
  fun toInt number = number
end
