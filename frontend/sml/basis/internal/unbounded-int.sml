(* What a program whose default integers are unbounded means by Int and IntInf. *)
structure UnboundedInt =
struct
  open IntInf

  fun toInt (n : int) = n
  val fromInt = toInt
end
