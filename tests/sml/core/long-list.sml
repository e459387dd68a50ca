(* The items of a long list are computed from left to right, like those of a short one. *)
val count = ref 0
fun n () = (count := !count + 1; !count)
val items =
  [n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), 0,
   n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n (), n ()]
val () = print (String.concatWith " " (map Int.toString items) ^ "\n")
