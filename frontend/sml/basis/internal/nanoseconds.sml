(* Times as the runtime takes and gives them. *)
structure Nanoseconds =
struct
  fun toTime count = Time.fromNanoseconds (Limbs.fromInt count)

  (* The nearest that an int holds, which is some 292 years either way. *)
  fun fromTime time =
    let val count = Time.toNanoseconds time
    in if Limbs.isSmall count then Limbs.head count else Limbs.head count * 0x7FFFFFFFFFFFFFFF end
end
