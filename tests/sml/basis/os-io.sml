fun line parts = print (String.concatWith " " parts ^ "\n")
val name = OS.FileSys.tmpName ()
val (BinPrimIO.RD {ioDesc, close, ...}, _) = BinIO.StreamIO.getReader (BinIO.getInstream (BinIO.openIn name))
val descriptor = valOf ioDesc
val question = OS.IO.pollIn (valOf (OS.IO.pollDesc descriptor))
val answers = OS.IO.poll ([question], SOME Time.zeroTime)
val () = line (map Bool.toString (map OS.IO.isIn answers @ map OS.IO.isOut answers))
val () = line (map Bool.toString [OS.IO.kind descriptor = OS.IO.Kind.file, map OS.IO.infoToPollDesc answers =
                                    [question], OS.IO.pollToIODesc question = descriptor])
val () = (close (); OS.FileSys.remove name)
