fun line parts = print (String.concatWith " " parts ^ "\n")
structure S = BinIO.StreamIO
val text = Byte.bytesToString
val name = OS.FileSys.tmpName ()
val out = BinIO.openOut name
val () = BinIO.output (out, Byte.stringToBytes "ab")
val mark = BinIO.getPosOut out
val () = (BinIO.output (out, Byte.stringToBytes "cdef"); BinIO.setPosOut (out, mark); BinIO.output1 (out, 0w88))
val (BinPrimIO.WR {writeVec, close, ...}, mode) = S.getWriter (BinIO.getOutstream out)
val () = line [Position.toString (S.filePosOut mark), Bool.toString (mode = IO.BLOCK_BUF),
               (BinIO.output1 (out, 0w0); "written") handle IO.Io _ => "Io"]
val () = (ignore (valOf writeVec (Word8VectorSlice.full (Byte.stringToBytes "Y"))); close ())

val start = BinIO.getInstream (BinIO.openIn name)
val (front, rest) = S.inputN (start, 2)
val () = line [text front, text (#1 (S.inputN (start, 4))), Position.toString (S.filePosIn rest)]
val (reader as BinPrimIO.RD {setPos, endPos, ...}, unread) = S.getReader rest
val () = valOf setPos 5
val again = BinIO.mkInstream (S.mkInstream (reader, unread))
val () = line [text (BinIO.inputAll again), Position.toString (valOf endPos ()),
               (ignore (S.getReader rest); "twice") handle IO.Io _ => "Io"]
val () = (BinIO.closeIn again; OS.FileSys.remove name)
