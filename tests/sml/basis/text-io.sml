fun line parts = print (String.concatWith " " parts ^ "\n")
open TextIO
fun quoted text = "'" ^ String.toString text ^ "'"
fun failure f = (f (); "succeeded") handle IO.Io {function, cause, ...} => function ^ ":" ^ exnName cause
val name = OS.FileSys.tmpName ()
val out = openOut name
val () = (output (out, "one\n 42 two"); output1 (out, #"\n"); outputSubstr (out, Substring.extract ("..last", 2, NONE));
          closeOut out; closeOut out)
val file = openIn name
val () = line (map quoted [valOf (inputLine file), Int.toString (valOf (scanStream (Int.scan StringCvt.DEC) file)),
                           str (valOf (lookahead file)),
                           inputN (file, 3), str (valOf (input1 file)), valOf (inputLine file), valOf (inputLine file)])
val () = line (map Bool.toString [endOfStream file, inputLine file = NONE, input1 file = NONE])

(* The end of a file is not final. *)
val () = let val out = openAppend name in output (out, "more"); closeOut out end
val () = line (map quoted [inputN (file, 2), (closeIn file; inputAll file)])
val () = line (map failure [fn () => output (out, "x"), fn () => flushOut out,
                            fn () => ignore (openIn (name ^ "/missing"))])

(* A line that is longer than any buffer. *)
val long = CharVector.tabulate (70000, fn i => chr (48 + i mod 10))
val () = let val out = openOut name in output (out, "a\n"); output (out, long); closeOut out end
val file = openIn name
val () = line (map Bool.toString [inputLine file = SOME "a\n", canInput (file, 1) = SOME 1,
                                  inputLine file = SOME (long ^ "\n")])
val () = (closeIn file; OS.FileSys.remove name)

val () = (output (stdOut, "in "); print "order"; output1 (stdOut, #"\n"))
val () = line [inputAll (openString "from a string")]
