fun line parts = print (String.concatWith " " parts ^ "\n")
fun show NONE = "none" | show (SOME n) = Int.toString n
fun half n = if n mod 2 = 0 then SOME (n div 2) else NONE
val () = line (map show [Option.filter (fn n => n > 0) 1, Option.filter (fn n => n > 0) 0, Option.join (SOME (SOME 2))])
val () = line (map show [Option.map ~ (SOME 1), Option.mapPartial half (SOME 3), Option.mapPartial half (SOME 4)])
val () = line (map show [Option.compose (~, half) 8, Option.composePartial (half, half) 12,
                         Option.composePartial (half, half) 6])
val () = Option.app print (SOME "app\n")
val () = line [valOf NONE handle Option.Option => "Option", getOpt (NONE, "default"), Bool.toString (isSome (SOME ()))]
