fun line parts = print (String.concatWith " " parts ^ "\n")
open Math
val show = Real.fmt (StringCvt.FIX (SOME 9))
val () = line (map show [pi, e, atan2 (~1.0, ~1.0), pow (2.0, 0.5)])
val () = line (map (fn f => show (f 0.5)) [sqrt, sin, cos, tan, asin, acos, atan, exp, ln, log10, sinh, cosh, tanh])
val () = line (map show [sqrt ~1.0, ln 0.0, pow (1.0, Real.posInf), pow (1.0, sqrt ~1.0), pow (sqrt ~1.0, 0.0),
                         pow (~0.0, ~1.0)])
