(* Nothing can give `=` another meaning. *)
val op <> = op <>
