val (cell, table) = (ref 1, Array.array (3, 0))
val () = holds "eq" (MLton.eq (cell, cell) andalso MLton.eq (table, table) andalso MLton.eq (#"a", chr 97))
val () = holds "not eq" (not (MLton.eq (cell, ref 1) orelse MLton.eq (1.0, 2.0)))

datatype 'a nest = Flat of 'a | Deep of ('a * 'a) nest
fun sample n = (List.tabulate (n, real), Int.toString n, Deep (Flat (n, n)), table, cell)
fun adder n = fn m => m + n + !cell
val add = adder (!cell)
val () = holds "equal" (MLton.equal (sample 3, sample 3) andalso MLton.equal (SOME add, SOME add))
val () = holds "not equal" (not (MLton.equal (sample 3, sample 4) orelse MLton.equal (0.0, ~0.0)))
val () = holds "arrays are equal by identity" (not (MLton.equal (table, Array.array (3, 0))))

val earlier = MLton.hash (sample 3)
val () = (Array.update (table, 0, 5); cell := 2)
val () = holds "hash ignores what is mutable" (MLton.hash (sample 3) = earlier)
val () = holds "hash tells apart" (MLton.hash (sample 4) <> earlier andalso MLton.hash "ab" <> MLton.hash "ba")

val text = CharVector.tabulate (80, fn _ => #"x")
val () = holds "size" ([MLton.size 1, MLton.size text, MLton.size (text, text)] = [0, 96, 96])

val () = is "rol" "34567812" (Word32.toString (MLton.Word32.rol (0wx12345678, 0w40)))
val () = is "ror" "81" (Word8.toString (MLton.Word8.ror (0wx3, 0w1)))
val () = is "ror by nothing" "3" (Word64.toString (MLton.Word64.ror (0wx3, 0w64)))
val () = is "bswap" "807060504030201" (Word64.toString (MLton.Word64.bswap 0wx0102030405060708))
val () = is "toLargeWord" "3" (LargeWord.toString (MLton.Real.toLargeWord IEEEReal.TO_POSINF 2.5))
val () = raises "a negative word" "Overflow" (fn () => MLton.Real.toWord IEEEReal.TO_ZERO ~1.0)
val () = is "castToWord" "BF800000" (Word32.toString (MLton.Real32.castToWord (MLton.Real32.castFromWord 0wxBF800000)))

val big = IntInf.pow (6, 40)
val () = holds "gcd" (MLton.IntInf.gcd (~ big, IntInf.pow (2, 100)) = IntInf.pow (2, 40))
val () = holds "rep" (List.all (fn n => MLton.IntInf.fromRep (MLton.IntInf.rep n) = SOME n) [big, ~ big, ~3])
val () = holds "a small Big" (MLton.IntInf.fromRep (MLton.IntInf.Big (Vector.fromList [0w0, 0w3])) = NONE)

val (powers, next) = MLton.Vector.unfoldi (4, 1, fn (_, power) => (power, 2 * power))
val () = holds "unfoldi" (powers = Vector.fromList [1, 2, 4, 8] andalso next = 16)
val {done, sub, update} = MLton.Vector.create 2
val () = raises "out of order" "Subscript" (fn () => update (1, "b"))
val () = (update (0, "a"); raises "unset" "Subscript" (fn () => sub 1); raises "early" "Fail" done; update (1, "b"))
val () = holds "create" (done () = Vector.fromList ["a", "b"])
val () = raises "after done" "Subscript" (fn () => update (0, "c"))

fun draw seed = (MLton.Random.srand seed; (MLton.Random.rand (), MLton.Random.alphaNumString 20))
val () = holds "a seed fixes the sequence" (draw 0w1 = draw 0w1 andalso draw 0w1 <> draw 0w2)
val () = holds "alphaNumString" (CharVector.all Char.isAlphaNum (#2 (draw 0w3)))

val () = holds "Platform" (MLton.Platform.OS.fromString "LINUX" = SOME MLton.Platform.OS.host)
val () = holds "Format" (MLton.Platform.Format.fromString "executable" = SOME MLton.Platform.Format.host)
val () = raises "World" "Fail" (fn () => MLton.World.save "world")

exception Parse of int
val () = MLton.Exn.addExnMessager (fn Parse line => SOME ("line " ^ Int.toString line) | _ => NONE)
val () = MLton.Exn.addExnMessager (fn Parse 0 => SOME "empty" | _ => NONE)
val () = is "messagers" "line 2, empty, Div" (String.concatWith ", " (map exnMessage [Parse 2, Parse 0, Div]))
val () = MLton.Exn.setTopLevelHandler (fn e => (print (exnName e ^ "\n"); OS.Process.exit OS.Process.success))
exception done
val () = raise done
