(*) A line comment, with " and *) in it.
(* One inside a block (*) hides this: *)
*)
fun show numbers = print (String.concatWith " " (map Int.toString numbers) ^ "\n")

datatype shape = | Dot | Square of int | Box of int * int
fun | sides (Square side | Box (side, 0) | Box (_, side)) = side
    | sides Dot = 0
do show (map sides [Square 1, Box (2, 0), Box (3, 4), Dot])

(* The leftmost side that matches binds, in every part. *)
fun first ((x, 0) | (_, x), [y] | _ :: y :: _) = x + y
do show [first ((1, 0), [10, 20]), first ((1, 2), [30])]
val (SOME n, _) | (_, n) = (NONE, 7)
val (SOME id, _) | (_, id) = (NONE, fn x => x)
do show [n, id 8, size (id "nine")]
exception A of int and B of int
fun caught e = (raise e) handle | A n | B n => n | Div | Overflow => 0
do show (map caught [A 1, B 2, Div])
fun vowel (c as (#"a" | #"e") | c as #"i") = ord c | vowel _ = 0
do show (map vowel (explode "aix"))

fun sum #[] = 0 | sum #[a] = a | sum #[0, b] = ~b | sum #[a, b] = a + b
do show (map sum [#[], #[1], #[0, 2], #[3, 4]] @ [sum #[1, 2, 3] handle Match => ~1])
fun kind (#[#"a", _] | "b") = 1 | kind _ = 0
do show (map kind ["ax", "b", "a", ""])
val #[empty] = #[[]]
do show (length ("" :: empty) :: empty)
do ignore #[print "left ", print "right\n"]

fun grow {width, height} = {height, width = width + 1}
do let val {width, height} = grow {width = 1, height = 5} in show [width]; show [height]; end
do (show [0b101, ~0b1_0, 1__000, 0xF_F, Word.toInt 0wb11, Word.toInt 0w1_0, round 1_0.2_5e0_2];)
do print (IntInf.toString 18_446_744_073_709_551_616 ^ "\n")

signature STREAM = sig datatype 'a cell = More of 'a * 'a stream withtype 'a stream = unit -> 'a cell end
structure Stream :> STREAM = struct datatype 'a cell = More of 'a * 'a stream withtype 'a stream = unit -> 'a cell end
val rec ones : int Stream.stream = fn () => Stream.More (1, ones)
do case ones () of | Stream.More (one, _) => show [one]
