fun line parts = print (String.concatWith " " parts ^ "\n")
val decimals = line o map (IEEEReal.toString o valOf o IEEEReal.fromString)
val () = decimals ["7e3000000000000000000", "7e~3000000000000000000"]
val () = decimals ["7e9223372036854775806", "7e9223372036854775807", "0.0007e9223372036854775810"]
val () = decimals [".7e~9223372036854775808", ".07e~9223372036854775808", "700e~9223372036854775811"]
val () = decimals ["~1e99999999999999999999999", "0e99999999999999999999999", "1e0000000000000000000000002"]

(* A numeral beyond every real is still rounded in the current mode. *)
fun rounded mode =
  let
    val () = IEEEReal.setRoundingMode mode
    val texts = ["1e9223372036854775806", "1e99999999999999999999999", "1e~99999999999999999999999", "~0e99"]
    val results = map (valOf o Real.fromString) texts
  in
    IEEEReal.setRoundingMode IEEEReal.TO_NEAREST; line (map (Real.fmt (StringCvt.GEN (SOME 2))) results)
  end
val () = app rounded [IEEEReal.TO_NEAREST, IEEEReal.TO_ZERO, IEEEReal.TO_POSINF]

fun scaled exp = valOf (Real.fromDecimal {class = IEEEReal.NORMAL, sign = false, digits = [0, 1], exp = exp})
val () = line (map (Real.toString o scaled o valOf) [Int.maxInt, Int.minInt])
