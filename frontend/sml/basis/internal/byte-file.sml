(* Files of characters or of bytes, for streams and as readers and writers. *)
functor ByteFile (type elem
                  structure PrimIO : PRIM_IO
                    where type elem = elem
                    where type vector = elem vector
                    where type vector_slice = elem VectorSlice.slice
                    where type array_slice = elem ArraySlice.slice
                    where type pos = int) =
struct
  type t = Channel.t

  val chunkSize = 32768
  val descriptor = Channel.descriptor

  fun name (file : t) = #name file
  fun checked (file, result) = if result < 0 then raise Channel.cause (file, result) else result
  fun check outcome = ignore (checked outcome)
  fun checkOpen file = if Channel.isClosed file then raise IO.ClosedStream else ()

  fun openWith (function, opener) path : t =
    {descriptor = ref (Runtime.checked (opener path)), name = path}
    handle cause => raise IO.Io {name = path, function = function, cause = cause}

  fun openIn path = openWith ("openIn", _foreign "file_open_in" : string -> int) path
  fun openOut path = openWith ("openOut", _foreign "file_open_out" : string -> int) path
  fun openAppend path = openWith ("openAppend", _foreign "file_open_append" : string -> int) path

  fun detach (file : t) = {descriptor = ref (descriptor file), name = name file} before #descriptor file := ~1

  fun close file =
    if Channel.isClosed file then ()
    else Runtime.check ((_foreign "file_close" : int -> int) (descriptor (detach file)))

  fun readVec file count =
    (_prim "Cast" : string -> elem vector)
      (Runtime.takeText (checked (file, (_foreign "file_read" : int * int -> int) (descriptor file, count))))

  fun read file = readVec file chunkSize

  val tell = _foreign "file_position" : int -> int

  fun position file = let val result = tell (descriptor file) in if result < 0 then NONE else SOME result end

  fun output (file, items) =
    let val (source, start, count) = VectorSlice.base items
    in
      check (file, (_foreign "file_output" : int * elem vector * int * int -> int)
               (descriptor file, source, start, count))
    end

  (* The runtime's windows, for standard output and for other files: the bytes, then whose they are and how many. *)
  fun window fd =
    ((_pure_foreign "file_window_bytes" : int -> elem array) fd, (_pure_foreign "file_window_marks" : int -> int array) fd)
  val (standardWindow, otherWindow) = (window 1, window 0)

  fun output1 (file, item) =
    check (file, (_foreign "file_output1" : int * int -> int) (descriptor file, (_prim "Wrap" : elem -> int) item))

  fun tryOutput1 (file, item) =
    let
      val fd = descriptor file
      val (items, marks) = if fd = 1 then standardWindow else otherWindow
      val count = Prim.arrayAt (marks, 1)
    in
      Prim.arrayAt (marks, 0) = fd andalso count < Prim.arrayLength items
      andalso (Prim.store (items, count, item); Prim.store (marks, 1, Prim.succ count); true)
    end

  fun flush file =
    if Channel.isClosed file then () else check (file, (_foreign "file_flush" : int -> int) (descriptor file))

  fun bufferMode file =
    case (_foreign "file_buffer_mode" : int -> int) (descriptor file) of
      0 => IO.NO_BUF
    | 1 => IO.LINE_BUF
    | _ => IO.BLOCK_BUF

  fun setBufferMode (file, mode) =
    (_foreign "file_set_buffer_mode" : int * int -> unit)
      (descriptor file, case mode of IO.NO_BUF => 0 | IO.LINE_BUF => 1 | IO.BLOCK_BUF => 2)

  fun isReady (file, writing, waiting) =
    checked (file, (_foreign "file_ready" : int * bool * bool -> int) (descriptor file, writing, waiting)) > 0

  fun length file = checked (file, (_foreign "file_length" : int -> int) (descriptor file))

  fun positioning file =
    let fun ifSeekable operation = if isSome (position file) then SOME operation else NONE
    in
      {getPos = ifSeekable (fn () => checked (file, tell (descriptor file))),
       setPos = ifSeekable (fn to => check (file, (_foreign "file_seek" : int * int -> int) (descriptor file, to))),
       endPos = ifSeekable (fn () => length file)}
    end

  fun reader file =
    let
      val {getPos, setPos, endPos} = positioning file
      fun avail () = (checkOpen file; Option.map (fn at => Int.max (0, length file - at)) (position file))
    in
      PrimIO.augmentReader
        (PrimIO.RD {name = name file, chunkSize = chunkSize,
                    readVec = SOME (fn count => if count < 0 then raise Size else readVec file count),
                    readArr = NONE, readVecNB = NONE, readArrNB = NONE,
                    block = SOME (fn () => ignore (isReady (file, false, true))),
                    canInput = SOME (fn () => isReady (file, false, false)), avail = avail,
                    getPos = getPos, setPos = setPos, endPos = endPos, verifyPos = getPos,
                    close = fn () => close file, ioDesc = SOME (Descriptor.fromInt (descriptor file))})
    end

  fun writer file =
    let val {getPos, setPos, endPos} = (checkOpen file; positioning file)
    in
      PrimIO.augmentWriter
        (PrimIO.WR {name = name file, chunkSize = chunkSize,
                    writeVec = SOME (fn items => (output (file, items); flush file; VectorSlice.length items)),
                    writeArr = NONE, writeVecNB = NONE, writeArrNB = NONE,
                    block = SOME (fn () => ignore (isReady (file, true, true))),
                    canOutput = SOME (fn () => isReady (file, true, false)),
                    getPos = getPos, setPos = setPos, endPos = endPos, verifyPos = getPos,
                    close = fn () => close file, ioDesc = SOME (Descriptor.fromInt (descriptor file))})
    end
end

(* What TextIO and BinIO share. *)
functor ByteIO (type elem
                val endsLine : elem -> bool
                structure PrimIO : PRIM_IO
                  where type elem = elem
                  where type vector = elem vector
                  where type vector_slice = elem VectorSlice.slice
                  where type array_slice = elem ArraySlice.slice
                  where type pos = int) =
struct
  structure File = ByteFile (type elem = elem structure PrimIO = PrimIO)

  structure StreamIO = Streams (structure PrimIO = PrimIO
                                structure Vector = MonoVector (type elem = elem)
                                structure VectorSlice = MonoVectorSlice (type elem = elem)
                                structure File = File
                                val at = Prim.vectorAt
                                val endsLine = endsLine)

  (* The index has a cell of its own, so that reading one element stores no pointer. *)
  structure Cursor =
  struct
    open StreamIO.Input

    datatype t = Cursor of {chunk : chunk ref, index : int ref}

    fun new (In (chunk, i)) = Cursor {chunk = ref chunk, index = ref i}
    fun get (Cursor {chunk, index}) = In (!chunk, !index)
    fun set (Cursor {chunk, index}, In (new, i)) = (chunk := new; index := i)

    fun enterNext (cursor as Cursor {chunk, ...}) =
      case following ("input1", !chunk) of
        More next => (set (cursor, In (next, 1)); true)
      | End next => (set (cursor, In (next, 0)); false)
      | Unread => false

    fun next (cursor as Cursor {chunk, index}) =
      let val (items, i) = (itemsOf (!chunk), !index)
      in
        if i < Prim.vectorLength items then (index := Prim.succ i; SOME (at (items, i)))
        else if enterNext cursor then SOME (at (itemsOf (!chunk), 0))
        else NONE
      end
  end

  structure Operations = Imperative (structure Stream = StreamIO structure Cursor = Cursor)
  open Operations

  fun reading file = mkInstream (StreamIO.Input.fromFile file)
  fun writing file = mkOutstream (StreamIO.Output.fromFile file)

  fun openIn path = reading (File.openIn path)
  fun openOut path = writing (File.openOut path)
  fun openAppend path = writing (File.openAppend path)
end
