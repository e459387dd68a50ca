fun line parts = print (String.concatWith " " parts ^ "\n")
open StringCvt
val () = app (fn x => line (map (fn format => Real.fmt format x)
                              [SCI NONE, SCI (SOME 0), FIX (SOME 0), FIX (SOME 2), GEN NONE, GEN (SOME 2), EXACT]))
             [0.0, ~1.0, 2.5, 0.125, 0.1, 99.96, 1000.0, 123456789012345.0, ~1.5E~7, Real.posInf, ~ (0.0 / 0.0)]
val () = line [Real.fmt (FIX (SOME 30)) 0.1, Int.toString (size (Real.fmt (SCI (SOME 2000)) 0.1)),
               (ignore (Real.fmt (GEN (SOME 0))); "") handle Size => "Size"]
fun scan text =
  case Real.scan Substring.getc (Substring.full text) of SOME (x,
                                                               rest) =>
                                                                 Real.fmt EXACT x ^ "/" ^ Substring.string rest | NONE => "none"
val () = line (map scan [" -1.5e+2x", "1.", ".5E", "1e~", ".", "e5", "INFinite", "+infinity", "nan"])
val () = line (map scan ["1e999", "~1e~999", "1e99999999999999999999", "0e99999999999999999999",
                         "2.4703282292062328e~324", "9007199254740993"])
