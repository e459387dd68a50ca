fun line parts = print (String.concatWith " " parts ^ "\n")
val show = Real32.fmt StringCvt.EXACT
val tenth : Real32.real = 0.1
val () = line (map show [tenth, tenth + 0.2, Real32.maxFinite, Real32.minPos, Real32.Math.sqrt 2.0, Real32.Math.pi,
                         Real32.fromInt 16777217])
val () = line [Real32.toString tenth, Real.toString (Real32.toLarge (Real32.nextAfter (1.0, 2.0))),
               Int.toString (Real32.round 2.5)]
val () = app (fn x => line (map (fn mode => show (Real32.fromLarge mode x)) let open IEEEReal in
                              [TO_NEAREST, TO_NEGINF, TO_POSINF, TO_ZERO] end))
             [0.1, ~1E300, 1E~300]
(* Rounded once: by way of a double this would be 1. *)
val () = line [show (valOf (Real32.fromString "1.00000005960464477539062500001"))]
