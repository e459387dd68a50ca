fun line parts = print (String.concatWith " " parts ^ "\n")
(* Streams of integers, on a reader that can only fill arrays, and that has an end of stream in the middle. *)
structure Prim = PrimIO (structure Vector = IntVector structure VectorSlice = IntVectorSlice structure Array = IntArray
                         structure ArraySlice = IntArraySlice val someElem = 0 type pos = int val compare = Int.compare)
structure Stream = StreamIO (structure PrimIO = Prim structure Vector = IntVector structure VectorSlice = IntVectorSlice
                             structure Array = IntArray structure ArraySlice = IntArraySlice val someElem = 0)
structure Ints = ImperativeIO (structure StreamIO = Stream structure Vector = IntVector structure Array = IntArray)

val script = ref [[1, 2], [3], [], [4, 5]]
fun readArr target =
  case !script of
    [] => 0
  | items :: rest => (script := rest; foldl (fn (n, i) => (IntArraySlice.update (target, i, n); i + 1)) 0 items)
val reader = Prim.RD {name = "script", chunkSize = 2, readVec = NONE, readArr = SOME readArr, readVecNB = NONE,
                      readArrNB = NONE, block = NONE,
                      canInput = NONE, avail = fn () => NONE, getPos = NONE, setPos = NONE, endPos = NONE,
                      verifyPos = NONE, close = ignore, ioDesc = NONE}

fun show items = "[" ^ IntVector.foldr (fn (n, rest) => Int.toString n ^ rest) "]" items
val start = Stream.mkInstream (reader, IntVector.fromList [0])
val (first, second) = Stream.inputAll start
val () = line [show first, show (#1 (Stream.inputN (start, 9))), show (#1 (Stream.input second))]
val input = Ints.mkInstream (#2 (Stream.inputN (start, 3)))
val () = line (List.tabulate (3, fn _ => getOpt (Option.map Int.toString (Ints.input1 input), "end")))
val () = line [(ignore (Ints.canInput (input, 1)); "ready"),
               (ignore (Stream.filePosIn start); "known") handle IO.Io {cause, ...} => exnName cause]

val Prim.RD {readVec, avail, ...} = Prim.openVector (IntVector.fromList [7, 8, 9])
val () = line [show (valOf readVec 2), Int.toString (valOf (avail ()))]
val sink = Ints.mkOutstream (Stream.mkOutstream (Prim.nullWr (), IO.NO_BUF))
val () = (Ints.output1 (sink, 1); Ints.closeOut sink;
          Ints.output1 (sink, 2)) handle IO.Io {cause, ...} => line [exnName cause]
