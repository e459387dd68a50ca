(* `output1` keeps its place among the other ways to write, whichever files take turns. *)
open TextIO
fun contents name = let val file = openIn name in inputAll file before closeIn file end
fun check (label, holds) = print (label ^ " " ^ Bool.toString holds ^ "\n")
fun letter i = chr (97 + i mod 26)
fun each (count, f) = ignore (List.tabulate (count, f))
val (first, second) = (OS.FileSys.tmpName (), OS.FileSys.tmpName ())
val (a, b) = (openOut first, openOut second)

val () = each (70000, fn i => if i mod 1000 = 7 then output (a, str (letter i)) else output1 (a, letter i))
val () = each (9000, fn i => output1 (if i mod 3 = 0 then b else a, #"."))
val () = flushOut a
val () = check ("flushed", contents first = CharVector.tabulate (76000, fn i => if i < 70000 then letter i else #"."))
val () = (output1 (b, #"x"); output1 (b, #"y"); closeOut b)
val () = check ("closed", contents second = CharVector.tabulate (3000, fn _ => #".") ^ "xy")

(* The next file may get the same descriptor. *)
val c = openOut second
val () = (output1 (c, #"1"); output1 (c, #"2"))
val () = check ("refused", (output1 (b, #"z"); false) handle IO.Io {cause = IO.ClosedStream, ...} => true)
val () = (StreamIO.setBufferMode (getOutstream c, IO.LINE_BUF); output1 (c, #"3"); output1 (c, #"\n"))
val () = check ("by lines", contents second = "123\n")
val () = (closeOut a; closeOut c; app OS.FileSys.remove [first, second])

val () = (each (3, fn i => output1 (stdOut, letter i)); print "-"; each (3, fn i => output1 (stdOut, letter i)))
val () = (output (stdOut, "+"); output1 (stdOut, #"z"); output1 (stdOut, #"\n"))
