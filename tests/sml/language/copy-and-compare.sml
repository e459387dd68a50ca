(* Strings and arrays of every length around those at which copying, comparing and filling change their method. *)
fun upTo n = List.tabulate (n + 1, fn i => i)
fun check name holds = print (name ^ (if holds then " ok\n" else " WRONG\n"))
fun text n = CharVector.tabulate (n, fn i => chr (33 + i))

val () = check "append" (List.all (fn m => List.all (fn n =>
  explode (text m ^ text n) = explode (text m) @ explode (text n)) (upTo 19)) (upTo 19))

fun moved (count, from, to) =
  let
    val bytes = Word8Array.tabulate (30, Word8.fromInt)
    fun wanted i = if to <= i andalso i < to + count then i - to + from else i
  in
    Word8ArraySlice.copy {src = Word8ArraySlice.slice (bytes, from, SOME count), dst = bytes, di = to};
    List.all (fn i => Word8.toInt (Word8Array.sub (bytes, i)) = wanted i) (upTo 29)
  end
val () = check "overlap" (List.all (fn n => moved (n, 3, 4) andalso moved (n, 4, 3) andalso moved (n, 0, 9)) (upTo 19))

fun differs (n, at) =
  let val (low, high) = (text n, CharVector.update (text n, at, #"\200"))
  in
    low <> high andalso low < high andalso String.compare (high, low ^ "z") = GREATER
    andalso Substring.compare (Substring.extract ("~" ^ low, 1, NONE), Substring.full high) = LESS
  end
val () = check "order" (List.all (fn n => List.all (fn at => differs (n + 1, at)) (upTo n)) (upTo 20))
val () = check "prefix" (List.all (fn n => text n = text n andalso text n < text (n + 1)) (upTo 20))

datatype colour = Red | Green | Blue
fun filled x n = let val items = Array.array (n, x) in Array.length items = n andalso Array.all (fn y => y = x) items end
val sizes = [0, 1, 255, 256, 257, 8191, 20001]
val () = check "fill" (List.all (fn n => filled Blue n andalso filled true n andalso filled (n, [n]) n) sizes)
val () = check "bytes" (Vector.foldr op:: [] (Vector.fromList [Green, Red, Blue]) = [Green, Red, Blue])

fun mix (a : Word32.word, b) = Word32.>> (Word32.<< (a + b, 0w3) * a - Word32.notb b, 0w4) + a
val () = check "masks" (foldl mix 0w1 [0wxFFFFFFFF, 0wx80000001, 0wx12345678] = 0wx1248EDD4)

(* What follows the end of a string or a substring does not count, wherever the string lies. *)
fun part (s, n) = Substring.substring (s, 0, n)
val () = check "beyond" (List.all (fn n =>
  Substring.compare (part (text n ^ "a", n), part (text n ^ "b", n)) = EQUAL
  andalso Substring.compare (part (text 30, n), part (text 30, n + 1)) = LESS
  andalso text n ^ "\000" <> text n andalso text n < text n ^ "\000") (upTo 20))
fun long n = CharVector.tabulate (n, fn _ => #"x")
val () = check "page end" (List.all (fn n =>
  let val tail = Substring.extract (long (262144 - 16), 262144 - 16 - n, NONE)
  in Substring.compare (tail, Substring.full (long n)) = EQUAL end) (upTo 9))
