(* Small numbers share the words of an object, and are checked against their own widths. *)
fun hide x = hd (rev [x, x])
fun line parts = print (String.concatWith " " parts ^ "\n")

type mixed = {a : Int8.int, b : string, c : Int32.int, d : bool, e : Real32.real, f : Word16.word, g : int, h : char}
fun show ({a, b, c, d, e, f, g, h} : mixed) =
  line [Int8.toString a, b, Int32.toString c, Bool.toString d, Real32.toString e, Word16.toString f, Int.toString g, str h]
fun make (a, c, f) : mixed = {a = a, b = "b", c = c, d = a < 0, e = 1.5, f = f, g = ~7, h = #"h"}
val () = app show [make (~128, ~2147483648, 0wxFFFF), make (hide (~1, 2147483647, 0wx8000)), make (hide (127, ~1, 0w0))]

val triples = Array.tabulate (5, fn i => (Word8.fromInt (~i), Int8.fromInt (~i), i mod 2 = 0))
val () = ArraySlice.copy {src = ArraySlice.slice (triples, 0, SOME 3), dst = triples, di = 1}
val () = line (Array.foldr (fn ((w, i, b), rest) => Word8.toString w :: Int8.toString i :: Bool.toString b :: rest) [] triples)

val tagged = Vector.tabulate (3, fn i => (Int16.fromInt (~300 * i), [i]))
val () = line (Vector.foldr (fn ((n, xs), rest) => Int16.toString n :: Int.toString (hd xs) :: rest) [] tagged)

val cell = ref (~1 : Int16.int, 0w255 : Word8.word)
val () = hide cell := (#1 (!cell) - 1, #2 (!cell) + 0w2)
val () = line [Int16.toString (#1 (!cell)), Word8.toString (#2 (!cell))]

val suspended = Lazy.delay (fn () => hide (~5 : Int8.int))
val () = line [Int8.toString (Lazy.force suspended), Int8.toString (Lazy.force (hide suspended))]

fun attempt f x = Int32.toString (f (hide x)) handle Overflow => "Overflow" | Div => "Div"
val (least, most) = (~2147483648 : Int32.int, 2147483647 : Int32.int)
val () =
  app (fn f => line (map (attempt f) [least, ~1, 0, most]))
    [fn n => n + 1, fn n => n - 1, fn n => n + n, fn n => n * n, ~, abs, fn n => least div n, fn n => least mod n,
     fn n => Int32.quot (n, hide ~1), fn n => if n < most then n + 1 else n, fn n => if n <= most then n + 1 else n]
val () = line [Word32.toString (hide 0w0 - 0w1), Word32.toString (~ (hide 0w2)), Word16.toString (hide 0wx100 * 0wx101)]
