(* How a big integer is held: as a head and limbs. One that fits an int is its head, and has no limbs. Any other has
   1 or ~1 for its head, and its magnitude in the limbs, lowest first. *)
structure Limbs =
struct
  val join = _prim "Cast" : int * word vector -> intinf
  val split = _prim "Cast" : intinf -> int * word vector

  fun head n = #1 (split n)
  fun limbs n = #2 (split n)
  fun count n = Prim.vectorLength (limbs n)
  fun isSmall n = count n = 0

  fun fromInt n = let val (_, none) = split (0 : intinf) in join (n, none) end
  fun toInt n = if isSmall n then head n else raise Overflow

  fun fromWord w =
    if Prim.toInt w >= 0 then fromInt (Prim.toInt w) else join (1, (_prim "VectorOf" : word -> word vector) w)

  (* In two's complement. *)
  fun lowBits n =
    if isSmall n then head n else Prim.toInt (Prim.toWord (head n) * Prim.vectorAt (limbs n, 0))

  (* A foreign function whose result is a big integer keeps it, and returns how many limbs it has. *)
  fun take wanted =
    let
      val limbs = Prim.newArray wanted
      val head = (_foreign "big_take" : word array -> int) limbs
    in
      join (head, Prim.freeze limbs)
    end
end
