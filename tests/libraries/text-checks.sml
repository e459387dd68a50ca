local open Format in
  val () = is "   42|-0042|~4|+4| 4|0x0000ff|0XFF|010|17|%" (format "%5d|%05d|%~d|%+d|% d|%#08x|%#X|%#o|%d|%%"
             [INT 42, INT ~42, INT ~4, INT 4, INT 4, INT 255, WORD8 0w255, LINT 8, WORD 0w17])
  val () = is "1.234500e03|1.23E-04|1e03|3.|-003.14|-inf" (format "%e|%.2E|%.0e|%#.0f|%07.2f|%f"
             (map REAL [1234.5, 0.0001234, 1234.5, 3.0, ~3.14159, Real.negInf]))
  val () = is "100|1.23457e06|0.0001|1.234e-05|0|1E20|1.50" (format "%g|%g|%g|%g|%g|%G|%#.3g"
             (map REAL [100.0, 1234567.0, 0.0001, 0.00001234, 0.0, 1e20, 1.5]))
  val () = is "ab|1  |  x| true|a" (format "%.2s|%d|%c|%5b|%s"
             [STR "abc", LEFT (3, INT 1), RIGHT (3, CHR #"x"), BOOL true, ATOM (Atom.atom "a")])
  val () = app (fn text => raises "BadFormat" (fn () => format text)) ["%", "%z", "%+ d", "%99999999999999999999d"]
  val () = app (fn items => raises "BadFmtList" (fn () => format "%d" items)) [[], [INT 1, INT 2], [REAL 1.0], [STR ""]]
  val () = is "-2 255 ab cd 1.5 true" (format "%d %d %s %s %g %b"
             (valOf (Scan.sscanf "n=%d,%x %2s%s %f %b" " n=-2 , ff abcd 1.5 true")))
  val () = holds "a mismatch" (not (isSome (Scan.sscanf "%d;%d" "1,2")))
end

val scanList =
  StringCvt.scanString (ListFormat.scan {init = "[", sep = ",", final = "]", scan = Int.scan StringCvt.DEC})
val () = holds "lists" (map scanList [" [1 , 2]", "[ ]", "[1,]", "[1"] = [SOME [1, 2], SOME [], NONE, NONE])
val () = is "[1,2]" (ListFormat.listToString Int.toString [1, 2])

local open FormatComb in
  val () = is "[1, 2] SOME(a) 1;2| 12  |23|234"
    (format (list int o sp 1 o option char o sp 1 o seq foldr (text ";") int o text "|" o pad center 5 int o text "|"
             o trim center 2 int o text "|" o fit left 3 int) [1, 2] (SOME #"a") [1, 2] 12 1234 1234)
end

local
  open GetOpt
  val options =
    [{short = "aA", long = [], desc = NoArg (fn () => "a"), help = "Set A"},
     {short = "b", long = ["set-b"], desc = ReqArg (fn s => "b:" ^ s, "X"), help = "Set B\nto X"},
     {short = "c", long = ["set", "cval"], desc = OptArg (fn s => "c:" ^ Option.getOpt (s, "-"), "N"), help = "Set C"}]
  fun parse order line =
    let
      val errors = ref []
      fun note message = errors := hd (String.fields (fn c => c = #"\n") message) :: !errors
      val (found, others) = getOpt {argOrder = order, options = options, errFn = note} (String.tokens Char.isSpace line)
    in
      String.concatWith " " (found @ "|" :: others @ !errors)
    end
in
  val () = is "a a b:x b:y c:- c:3 c:- | in - -a" (parse Permute "-aAbx in --set-b y --set --cv=3 -c - -- -a")
  val () = is "a | x -a" (parse RequireOrder "-a x -a")
  val () = is "a x -a |" (parse (ReturnInOrder (fn s => s)) "-a x -- -a")
  val () = is "| -b option `-b' requires an argument X" (parse Permute "-b")
  val () = is "| --zz=1 unrecognized option `--zz'" (parse Permute "--zz=1")
  val () = is "| --se option `--se' is ambiguous; could be one of:" (parse Permute "--se")
  val () = is "use:\n  -a, -A             Set A\n  -b X    --set-b=X  Set B\n                     to X\n"
             (usageInfo {header = "use:", options = List.take (options, 2)})
end

(* The examples of RFC 4648. *)
val () =
  ListPair.appEq
    (fn (n, coded) =>
       let val plain = substring ("foobar", 0, n)
       in is coded (Base64.encode (Byte.stringToBytes plain));
         is plain (Byte.bytesToString (Base64.decode (coded ^ "\n"))) end)
    (upTo 7, ["", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy"])
val () = raises "Incomplete" (fn () => Base64.decode "Zg=")
val () = app (fn text => raises "Invalid" (fn () => Base64.decodeStrict text)) ["Zg== ", "Z===", "Zg=v", "Zg==="]

val wides = [0wx41, 0wx3BB, 0wx20AC, 0wx1F600]
val () = is "A\206\187\226\130\172\240\159\152\128" (UTF8.implode wides)
val () = holds "decoding" (UTF8.explode (UTF8.implode wides) = wides)
val () = raises "Incomplete" (fn () => UTF8.size "\226\130")
val () = app (fn text => raises "Invalid" (fn () => UTF8.size text))
  ["\192\128", "\224\128\128", "\244\144\128\128", "\128"]
val () = holds "replacement" (case UTF8.getWC UTF8.REPLACE List.getItem (explode "\226\130A") of
                                SOME (0wxFFFD, [#"A"]) => true | _ => false)

val () = isInts "3 1 2 0" (map EditDistance.distance [("kitten", "sitting"), ("ab", "ba"), ("", "ab"), ("", "")])
val () = isInts "1 2 0"
  (map (CharMap.mapChr (CharMap.mkCharMap {default = 0, bindings = [("ab", 1), ("b", 2)]})) (explode "abc"))
val () = is "\027[31;44;1m\027[0m" let open ANSITerm in toString [FG Red, BG Blue, BF] ^ toString [] end

val () = is "\229\142\038\192\187\120"
  (concat (map Byte.bytesToString [LEB128.wordToBytes 0w624485, LEB128.intToBytes ~123456]))
val () = isInts "63 64 ~64 ~65" (map (fn n => #1 (valOf (LEB128.decodeInt List.getItem
           (rev (LEB128.encodeInt (fn (bytes, b) => b :: bytes) ([], n)))))) [63, 64, ~64, ~65])
val () = raises "Overflow" (fn () => LEB128.decodeWord64 List.getItem (List.tabulate (10, fn _ => 0wxFF) @ [0w1]))

(* The first output that the generator's authors publish for this seed. *)
val twister = Random.fromList [0wx12345, 0wx23456, 0wx34567, 0wx45678]
val () = is "7266447313870364031" (Word64.fmt StringCvt.DEC (Random.randNativeWord twister))
val () = holds "a saved state" (Random.randInt (Random.fromString (Random.toString twister)) = Random.randInt twister)
val () = isInts "~1 0 1"
  (ListMergeSort.uniqueSort Int.compare (List.tabulate (40, fn _ => Random.randRange (~1, 1) twister)))
val () = holds "randReal"
  (List.all (fn x => 0.0 <= x andalso x < 1.0) (List.tabulate (40, fn _ => Random.randReal twister)))
val () = app (raises "Fail") [fn () => Random.fromString "x", fn () => (Random.randRange (1, 0); twister)]
val () = isInts "48271 182605794" (let val next = Rand.mkRandom 0w1 in map (Word.toInt o next) [(), ()] end)

local
  open UnivariateStats
  val result = evaluate (foldl hadd (hempty ()) [9.0, 2.0, 4.0, 1.0])
in
  val () = is "4.000 12.667 0.499 ~1.875 3.000 2.500" (String.concatWith " "
             (map (fn f => Real.fmt (StringCvt.FIX (SOME 3)) (f result))
               [mean, variance, skew, kurtosis, median, averageDeviation]))
end

val path = OS.FileSys.tmpName ()
val () = IOUtil.withOutputFile (path, print) "one\ntwo\n"
val () = is "one\n" (valOf (IOUtil.withInputFile (path, TextIO.inputLine) TextIO.stdIn))
val () = holds "findFiles" (PathUtil.findFiles [path, OS.Path.dir path] (OS.Path.file path) = [path])
val () = OS.FileSys.remove path
val () = done ()
