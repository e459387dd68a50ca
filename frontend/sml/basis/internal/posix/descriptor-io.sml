(* Readers and writers of characters or bytes on a descriptor, in whichever blocking mode it is. *)
functor DescriptorIO (type elem
                      structure PrimIO : PRIM_IO
                        where type elem = elem
                        where type vector = elem vector
                        where type vector_slice = elem VectorSlice.slice
                        where type array_slice = elem ArraySlice.slice
                        where type pos = int) =
struct
  structure File = ByteFile (type elem = elem structure PrimIO = PrimIO)

  fun close file =
    if Channel.isClosed file then () else Descriptors.close (Channel.descriptor (File.detach file))

  fun patiently (file, writing) attempt =
    let val answer = attempt (Channel.descriptor file)
    in
      if SystemCall.wouldBlock answer then
        (ignore (File.isReady (file, writing, true)); patiently (file, writing) attempt)
      else File.checked (file, answer)
    end

  fun reader file =
    let
      val PrimIO.RD {name, chunkSize, block, canInput, avail, getPos, setPos, endPos, verifyPos, ioDesc, ...} =
        File.reader file
      fun readVec count =
        (_prim "Cast" : string -> elem vector)
          (Runtime.takeText (patiently (file, false) (fn fd => Descriptors.read (fd, count))))
    in
      PrimIO.augmentReader
        (PrimIO.RD {name = name, chunkSize = chunkSize, readVec = SOME readVec, readArr = NONE, readVecNB = NONE,
                    readArrNB = NONE, block = block, canInput = canInput, avail = avail, getPos = getPos,
                    setPos = setPos, endPos = endPos, verifyPos = verifyPos, close = fn () => close file,
                    ioDesc = ioDesc})
    end

  fun writer (file, chunkSize, appending) =
    let
      val PrimIO.WR {name, block, canOutput, getPos, setPos, endPos, verifyPos, ioDesc, ...} = File.writer file
      fun write range = patiently (file, true) (fn fd => Descriptors.write (fd, range))
      (* A pipe that is ready is only known to have room for this much. *)
      fun writeNow (items, start, count) =
        if File.isReady (file, true, false) then
          SOME (write (items, start, Int.min (count, SystemCall.constant "PIPE_BUF")))
        else NONE
    in
      PrimIO.WR {name = name, chunkSize = chunkSize,
                 writeVec = SOME (write o VectorSlice.base), writeArr = SOME (write o ArraySlice.base),
                 writeVecNB = SOME (writeNow o VectorSlice.base), writeArrNB = SOME (writeNow o ArraySlice.base),
                 block = block, canOutput = canOutput, getPos = getPos, setPos = if appending then NONE else setPos,
                 endPos = endPos, verifyPos = verifyPos, close = fn () => close file, ioDesc = ioDesc}
    end
end

structure TextDescriptorIO = DescriptorIO (type elem = char structure PrimIO = TextPrimIO)
structure BinDescriptorIO = DescriptorIO (type elem = word8 structure PrimIO = BinPrimIO)
