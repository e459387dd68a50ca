(* No instance of this is used, and it must still be matched. *)
val SOME unused = NONE
