fun line parts = print (String.concatWith " " parts ^ "\n")
val lists = line o map (String.concatWithMap "," Int.toString)
fun outcome f = (ignore (f ()); "done") handle e => exnName e
fun upToThree n = if n < 3 then SOME (n, n + 1) else NONE
fun odd n = if n mod 2 = 1 then SOME n else NONE
fun sum (i, x, y) = i + x + y
val (tens, pair) = ([10, 20, 30], ([1, 2, 3], [10, 20]))

val () = lists [List.unfoldl upToThree 0, List.unfoldr upToThree 0, map (List.reduce op - 100) [[], [1], [1, 10, 50]],
                List.mapi op + tens, List.revMapi op + tens, List.mapPartiali (odd o op +) tens, List.revMap ~ [1, 2]]
val () = lists [List.foldri (fn (i, x, rest) => i :: x :: rest) [] [7, 8], List.concatMapi (fn (i, x) => [x, i]) [7, 8],
                List.foldMapl op :: ~ [] [1, 2], List.foldMapr op :: ~ [] [1, 2], #2 (List.splitAt (tens, 1)),
                List.update (tens, 2, 0), [#1 (valOf (List.findi (fn (_, x) => x > 10) tens)), List.sub (tens, 0)]]
val () = lists [ListPair.mapi sum pair, ListPair.mapPartiali (odd o sum) pair, #1 (ListPair.unzipMapi Fn.id tens),
                ListPair.foldri (fn (i, x, y, rest) => sum (i, x, y) :: rest) [] pair,
                [sum (valOf (ListPair.findi (fn (i, _, _) => i = 1) pair))]]
val () = line (map outcome [fn () => ListPair.mapiEq sum pair, fn () => List.update (tens, 3, 0),
                            fn () => #1 (List.splitAt (tens, ~1)), fn () => Fn.repeat ~1 Fn.id []])
val () = lists [Vector.toList (Vector.prepend (0, Vector.append (vector [1], 2))),
                Array.toList (Array.fromVector (vector tens)), [Option.fold op + 1 (SOME 2), Option.fold op + 1 NONE]]
val () = line [String.rev "abc", String.implodeRev [#"a", #"b"], CharVector.append ("a", #"b"),
               CharArray.toVector (CharArray.fromVector "xy"), Bool.toString (Option.isNone NONE)]

val choices = [Either.INL 1, Either.INR 2, Either.INL 3]
val (one, other) = (ref 1, ref 2)
val () = (Ref.swap (one, other); Ref.modify (Fn.repeat 3 (Fn.curry op * 2)) one)
val () = lists [#1 (Either.partition choices), map (Either.proj o Either.mapRight ~) choices,
                map (Either.fold (op +, Fn.flip op -) 10) choices, [Ref.exchange (one, 0), !one, !(Ref.map ~ other)]]
