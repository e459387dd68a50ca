fun line parts = print (String.concatWith " " parts ^ "\n")
open IEEEReal
val show = Real.fmt StringCvt.EXACT
val nan = Real.posInf - Real.posInf
fun int f = Int.toString (f ()) handle e => exnName e
val () = line (map show [Real.maxFinite, Real.minPos, Real.minNormalPos, Real.negInf, Real.nextAfter (1.0, 0.0),
                         Real.nextAfter (0.0, ~1.0)])
val () = line (List.concat (map (fn f => map (Int.toString o f) [2.5, ~2.5, 3.5]) [floor, ceil, trunc, round]))
val () = line (map int [fn () => floor nan, fn () => round 9223372036854775808.0, fn () => trunc ~9223372036854775808.0,
                        fn () => Real.sign nan])
val () = line (map show [Real.rem (7.5, ~2.0), Real.min (nan, 1.0), Real.max (2.0, nan), Real.realMod ~3.0,
                         #frac (Real.split Real.posInf), Real.*- (2.0, 3.0, 1.0)])
val () = line [show (#man (Real.toManExp 48.0)), Int.toString (#exp (Real.toManExp Real.minPos)),
               show (Real.fromManExp {man = 0.5, exp = valOf Int.maxInt})]
val () = line (map Bool.toString [Real.class Real.minPos = SUBNORMAL, Real.?= (nan, 1.0),
                                  Real.compareReal (nan, nan) = UNORDERED, Real.signBit ~0.0, Real.isNormal 0.0])
val () = line [IntInf.toString (Real.toLargeInt TO_NEGINF ~1E25), IntInf.toString (Real.toLargeInt TO_POSINF 1.5)]
(* A tie, and a number that is past the tie only in its last bit. *)
val () = line (map (Real.fmt (StringCvt.FIX (SOME 0)) o Real.fromLargeInt)
                 [IntInf.pow (2, 73) + 1048576, IntInf.pow (2, 73) + 1048577, IntInf.pow (~10, 309)])
val () = line [int (fn () => (ignore (Real.compare (nan, 1.0)); 0)), int (fn () => floor (Real.checkFloat nan))]
