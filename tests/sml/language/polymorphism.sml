(* One definition at many types and representations, also through patterns and local functions. *)
fun say s = print (s ^ "\n")
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

fun swap (a, b) = (b, a)
fun twice f = f o f
val (identity, empty) = (fn x => x, [])
val SOME first = SOME (fn (x, _) => x)
val {pick, ...} = {pick = fn c => fn a => fn b => if c then a else b, other = 1}
val () =
  ints [identity 1, length (1.5 :: empty), length ("a" :: "b" :: empty), first (3, 1.0), size (first ("four", ()))]
val ((), (s, r)) = swap (swap (2.5, "s"), ())
val () = say (s ^ pick false "a" "b" ^ Int.toString (floor (pick true r 0.0)))
val () = ints [twice twice twice (fn n => n + 1) 0, size (twice twice (fn s => s ^ s) "x")]
fun outer x = let fun pair y = (x, y) in (pair 1, pair "two", pair x) end
val ((a, b), (_, c), (_, d)) = outer 2.0
val ((e, _), _, (_, f)) = outer #"e"
val () = say (c ^ implode [e, f] ^ Int.toString (round (a + d) + b))
fun 'a wrap (x : 'a) = let val keep : 'a list = [x] fun 'b also (y : 'b) = (keep, y) in (also 1, also ()) end
val () = app say (#1 (#2 (wrap "scoped")))
fun 'a carry (x : 'a) = let exception Carry of 'a in (raise Carry x) handle Carry y => y end
val () = say (carry "carried " ^ Int.toString (#2 (carry (1.0, 2))))
fun unused _ = raise Fail "never"
val () = ints [length [] + (if true then 0 else unused [])]
