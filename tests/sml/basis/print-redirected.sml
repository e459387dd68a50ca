val written : string list ref = ref []
fun keep items = (written := CharVectorSlice.vector items :: !written; CharVectorSlice.length items)
fun writer writeVec =
  TextPrimIO.WR {name = "list", chunkSize = 100, writeVec = SOME writeVec, writeArr = NONE, writeVecNB = NONE,
                 writeArrNB = NONE,
                 block = NONE, canOutput = NONE, getPos = NONE, setPos = NONE, endPos = NONE, verifyPos = NONE,
                 close = ignore, ioDesc = NONE}
val original = TextIO.getOutstream TextIO.stdOut
val () = TextIO.setOutstream (TextIO.stdOut, TextIO.StreamIO.mkOutstream (writer keep, IO.LINE_BUF))
val () = (print "a"; app (fn s => TextIO.output (TextIO.stdOut, s)) ["b", "c\n", "d", "e"];
          TextIO.flushOut TextIO.stdOut)
val () = TextIO.setOutstream (TextIO.stdOut, original)
val () = print (String.toString (String.concatWith "|" (rev (!written))) ^ "\n")

(* A stream on the program's own writer is flushed at the end. *)
val own = TextIO.StreamIO.mkOutstream (writer (fn items => (print (CharVectorSlice.vector items);
                                                            CharVectorSlice.length items)), IO.BLOCK_BUF)
val () = (TextIO.StreamIO.output (own, "last\n"); print "first\n")
