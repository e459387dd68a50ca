(* The two binary formats of IEEE 754. *)
signature REAL_FORMAT =
sig
  type t
  val width : int
  val precision : int
  val toBits : t -> int
  val fromBits : int -> t
  val toDouble : t -> real
  (* In the current rounding mode. *)
  val fromDouble : real -> t
  val multiplyAdd : t * t * t -> t
end

structure Double : REAL_FORMAT =
struct
  type t = real
  val width = 64
  val precision = 53
  val toBits = _prim "RealToBits" : real -> int
  val fromBits = _prim "RealFromBits" : int -> real
  fun toDouble (x : real) = x
  val fromDouble = toDouble
  val multiplyAdd = _pure_foreign "real_multiply_add" : real * real * real -> real
end

structure Single : REAL_FORMAT =
struct
  type t = real32
  val width = 32
  val precision = 24
  fun toBits x = (_prim "Wrap" : word32 -> int) ((_prim "RealToBits" : real32 -> word32) x)
  fun fromBits bits = (_prim "RealFromBits" : word32 -> real32) ((_prim "Wrap" : int -> word32) bits)
  val toDouble = _prim "ToReal" : real32 -> real
  val fromDouble = _prim "ToReal" : real -> real32
  val multiplyAdd = _pure_foreign "real32_multiply_add" : real32 * real32 * real32 -> real32
end
