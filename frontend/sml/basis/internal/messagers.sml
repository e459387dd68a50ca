(* What MLton.Exn.addExnMessager has added, as one function. *)
structure Messagers =
struct
  val latest : (exn -> string option) option ref = ref NONE

  fun message e = case !latest of NONE => NONE | SOME messager => messager e
end
