(* A constructor of one pointer may be held as that pointer. Nothing may then be taken for anything else. *)
fun hide x = hd (rev [x, x])
fun line parts = print (String.concatWith " " parts ^ "\n")
fun option _ NONE = "NONE" | option show (SOME x) = "SOME(" ^ show x ^ ")"
fun list items = "[" ^ String.concatWith "," (map Int.toString items) ^ "]"
fun both show values = (line (map show values); line (map (show o hide) values))

val () = both (option list) [NONE, SOME [], SOME [1, 2]]
val () = both (option (option list)) [NONE, SOME NONE, SOME (SOME []), SOME (SOME [3])]
val () = both (option (option (fn s => s))) [NONE, SOME NONE, SOME (SOME ""), SOME (SOME "a")]
val () = both (option (fn f => Int.toString (f 1))) [NONE, SOME (fn n => n + 1)]
val () = both (option exnName) [NONE, SOME Div, SOME (Fail "")]

datatype nat = Zero | Next of nat
fun count Zero = 0 | count (Next n) = 1 + count n
val () = both (option (Int.toString o count)) [NONE, SOME Zero, SOME (Next (Next Zero))]

datatype marked = First | Text of string | Last
val () = both (option (fn First => "first" | Text s => s | Last => "last")) [NONE, SOME First, SOME (Text "x"), SOME Last]

datatype listed = Unknown | Items of int list | Lost
val () = both (fn Unknown => "unknown" | Items xs => list xs | Lost => "lost") [Unknown, Items [], Items [4], Lost]

val pairs = [(NONE, SOME []), (SOME [], SOME []), (SOME [1], SOME (hide [1])), (SOME [1], SOME [])]
val () = line (map (Bool.toString o op = o hide) pairs)

val suspended = map (fn value => Lazy.delay (fn () => hide value)) [NONE, SOME [], SOME [5]]
val () = both (option list o Lazy.force) suspended
val () = both (option (list o Lazy.force)) [NONE, SOME (Lazy.delay (fn () => [])), SOME (Lazy.delay (fn () => [6]))]

(* The recursion only wraps its result, in two constructors. *)
datatype chain = Link of int * chain option
fun chain 0 = NONE | chain n = SOME (Link (n, chain (n - 1)))
fun sum NONE = 0 | sum (SOME (Link (n, rest))) = n + sum rest
val () = line [Int.toString (sum (chain (hide 1000)))]

(* An old array comes to hold young payloads. *)
val slots = Array.array (100, NONE)
val () = List.app (fn n => Array.update (slots, n mod 100, SOME (List.tabulate (n mod 3, fn i => n + i))))
           (List.tabulate (3000, fn n => n))
val () = line (List.tabulate (3, fn i => option list (Array.sub (slots, i))))
