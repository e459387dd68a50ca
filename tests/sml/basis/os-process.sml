fun line parts = print (String.concatWith " " parts ^ "\n")
open OS.Process
val () = line (map Bool.toString [isSuccess (system "exit 0"), isSuccess (system "exit 3"), isSuccess failure,
                                  isSome (getEnv "TERTIUM_NO_SUCH_VARIABLE")])
val () = line [Int.toString (length (CommandLine.arguments ()))]
val () = atExit (fn () => TextIO.output (TextIO.stdOut, "registered first, never flushed\n"))
val () = atExit (fn () => raise Fail "ignored")
val () = atExit (fn () => (print "registered last\n"; atExit (fn () => print "too late\n")))
val () = exit success handle _ => print "caught\n"
val () = print "not reached\n"
