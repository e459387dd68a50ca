fun line parts = print (String.concatWith " " parts ^ "\n")
functor Check (I : INTEGER) =
struct
  val (least, most, n) = (valOf I.minInt, valOf I.maxInt, I.fromInt)
  fun try f = I.toString (f ()) handle e => exnName e
  val () = line [I.toString least, I.fmt StringCvt.HEX most, I.fmt StringCvt.BIN (n ~5),
                 IntInf.toString (I.toLarge least)]
  val () = line (map (fn f => I.toString (f (n ~7, n 2))) [I.div, I.mod, I.quot, I.rem, I.min, I.*])
  val () = line (map try [fn () => I.+ (most, n 1), fn () => I.- (least, n 1), fn () => I.* (most, n 2),
                          fn () => I.abs least,
                          fn () => I.div (least, n ~1), fn () => I.rem (least, n ~1), fn () => I.mod (most, n 0),
                          fn () => I.fromLarge (I.toLarge most + 1),
                          fn () => valOf (I.fromString (I.toString most ^ "0"))])
  val () = line [Bool.toString (I.fromString (I.toString least) = SOME least)]
end
structure Widest = Check (Int)
structure Narrowest = Check (Int8)
structure Odd = Check (Int31)

fun scan radix text =
  case Int.scan radix Substring.getc (Substring.full text) of SOME (n,
                                                                    rest) =>
                                                                      Int.toString n ^ "/" ^ Substring.string rest | NONE => "none"
val () = line (map (scan StringCvt.HEX) [" -0x1fg", "0x", "+A", "~", "0X0"] @ map (scan StringCvt.OCT) ["78", "0x7"])
val () = line [Int16.toString (~300 * 100), Int32.toString (2147483647 + 1) handle Overflow => "Overflow"]
