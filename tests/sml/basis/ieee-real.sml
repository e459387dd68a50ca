fun line parts = print (String.concatWith " " parts ^ "\n")
open IEEEReal
val show = Real.fmt StringCvt.EXACT
val () = line (map (toString o valOf o fromString) ["0012.3400e1", "-.001", "0.0", "~inf", "1e400"])
val () = line [toString (Real.toDecimal 1234.5),
               show (valOf (Real.fromDecimal {class = NORMAL, sign = true, digits = [2, 5], exp = 1})),
               Bool.toString (isSome (Real.fromDecimal {class = NORMAL, sign = false, digits = [10], exp = 0}))]
fun under mode =
  let
    val () = setRoundingMode mode
    val results = [valOf (Real.fromString "0.1"), valOf (Real.fromString "~1e999"), 1.0 / 10.0, 1.0 + 1E~30,
                   real 9007199254740993]
    val nearest = Real.fromDecimal {class = NORMAL, sign = false, digits = [1], exp = 0}
    val kept = Real.== (valOf nearest, 0.1) andalso getRoundingMode () = mode
  in
    setRoundingMode TO_NEAREST; line (Bool.toString kept :: map show results)
  end
val () = app under [TO_NEAREST, TO_NEGINF, TO_POSINF, TO_ZERO]
