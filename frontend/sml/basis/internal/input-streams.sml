(* Functional input streams. What has been read is a chain of chunks, and a stream is a place in one of them. *)
functor InputStreams (Parts : STREAM_PARTS) =
struct
  open Parts

  (* A reader is kept as it was given, and augmented. *)
  datatype origin = FromFile of File.t | FromReader of PrimIO.reader * PrimIO.reader
  datatype state = Active | Truncated | Closed

  datatype source = Source of {origin : origin, state : state ref}
  datatype chunk = Chunk of {items : Vector.vector, start : PrimIO.pos option, next : link ref, source : source}
  (* The chunk after an end of stream is empty, and the chunk after More is not. *)
  and link = Unread | More of chunk | End of chunk

  datatype instream = In of chunk * int

  fun itemsOf (Chunk {items, ...}) = items
  fun sizeOf chunk = Vector.length (itemsOf chunk)
  fun sourceOf (In (Chunk {source = Source source, ...}, _)) = source
  fun nothing () = Vector.fromList []

  fun nameOf (FromFile file) = File.name file
    | nameOf (FromReader (PrimIO.RD {name, ...}, _)) = name

  fun augmented (FromFile file) = File.reader file
    | augmented (FromReader (_, reader)) = reader

  fun position (FromFile file) = File.position file
    | position (FromReader (PrimIO.RD {getPos = SOME getPos, setPos = SOME _, ...}, _)) = SOME (getPos ())
    | position _ = NONE

  fun failure (origin, function, cause) = IO.Io {name = nameOf origin, function = function, cause = cause}

  fun start (origin, items) =
    In (Chunk {items = items, start = if Vector.length items = 0 then position origin else NONE, next = ref Unread,
               source = Source {origin = origin, state = ref Active}},
        0)

  fun fromFile file = start (FromFile file, nothing ())
  fun mkInstream (reader, items) = start (FromReader (reader, PrimIO.augmentReader reader), items)

  (* A reader that returns twice finds the link set. What a stream holds never changes, so the items go at its end. *)
  fun extend (Chunk {next, source, ...}, start, items) =
    case !next of
      Unread =>
        let val chunk = Chunk {items = items, start = start, next = ref Unread, source = source}
        in next := (if Vector.length items = 0 then End chunk else More chunk) end
    | More later => extend (later, NONE, items)
    | End later => extend (later, NONE, items)

  fun read (FromFile file) = File.read file
    | read (FromReader (_, PrimIO.RD {readVec = SOME readVec, chunkSize, ...})) = readVec chunkSize
    | read _ = raise IO.BlockingNotSupported

  (* What follows a chunk. It is left Unread only if the stream can read no more. *)
  fun following (function, chunk as Chunk {next, source = Source {origin, state}, ...}) =
    (case (!next, !state) of
       (Unread, Active) =>
         (extend (chunk, position origin, read origin) handle cause => raise failure (origin, function, cause))
     | _ => ();
     !next)

  fun between (chunk, from, to) = VectorSlice.slice (itemsOf chunk, from, SOME (to - from))
  fun restOf (chunk, i) = between (chunk, i, sizeOf chunk)
  fun endOf chunk = In (chunk, sizeOf chunk)

  fun joined [only] = VectorSlice.vector only
    | joined lastFirst = VectorSlice.concat (rev lastFirst)

  fun input1 (In (chunk, i)) =
    if i < sizeOf chunk then SOME (at (itemsOf chunk, i), In (chunk, Prim.succ i))
    else case following ("input1", chunk) of More next => SOME (at (itemsOf next, 0), In (next, 1)) | _ => NONE

  fun endOfStream (In (chunk, i)) =
    i = sizeOf chunk andalso (case following ("endOfStream", chunk) of More _ => false | _ => true)

  fun input (In (chunk, i)) =
    if i < sizeOf chunk then (VectorSlice.vector (restOf (chunk, i)), endOf chunk)
    else
      case following ("input", chunk) of
        More next => (itemsOf next, endOf next)
      | End next => (nothing (), endOf next)
      | Unread => (nothing (), endOf chunk)

  (* Reads up to the index that `stop` finds in some chunk, or else past the next end of stream. *)
  fun inputUntil (function, stop, initial) (In place) =
    let
      fun loop ((chunk, i), progress, parts) =
        case stop (chunk, i, progress) of
          (SOME j, _) => (joined (between (chunk, i, j) :: parts), In (chunk, j))
        | (NONE, progress) =>
            let val parts = restOf (chunk, i) :: parts
            in
              case following (function, chunk) of
                More next => loop ((next, 0), progress, parts)
              | End next => (joined parts, endOf next)
              | Unread => (joined parts, endOf chunk)
            end
    in
      loop (place, initial, [])
    end

  fun inputN (stream, count) =
    let
      fun stop (chunk, i, wanted) =
        if wanted <= sizeOf chunk - i then (SOME (i + wanted), 0) else (NONE, wanted - (sizeOf chunk - i))
    in
      if count < 0 orelse count > Vector.maxLen then raise Size else inputUntil ("inputN", stop, count) stream
    end

  fun inputAll stream = inputUntil ("inputAll", fn _ => (NONE, ()), ()) stream

  (* The rest of a line, with its end if it has one. *)
  fun inputToLineEnd stream =
    let
      fun stop (chunk, i, ()) =
        let
          val items = itemsOf chunk
          fun search i =
            if i = Vector.length items then NONE
            else if endsLine (at (items, i)) then SOME (Prim.succ i)
            else search (Prim.succ i)
        in
          (search i, ())
        end
    in
      inputUntil ("inputLine", stop, ()) stream
    end

  fun readWithoutBlocking (chunk, origin) =
    (case augmented origin of
       PrimIO.RD {readVecNB = SOME readVecNB, chunkSize, ...} =>
         let val start = position origin
         in Option.app (fn items => extend (chunk, start, items)) (readVecNB chunkSize) end
     | _ => raise IO.NonblockingNotSupported)
    handle cause => raise failure (origin, "canInput", cause)

  fun canInput (stream as In (first, i), wanted) =
    let
      val {origin, state} = sourceOf stream
      fun loop (chunk as Chunk {next, ...}, found) =
        if found >= wanted then SOME wanted
        else
          (case (!next, !state) of (Unread, Active) => readWithoutBlocking (chunk, origin) | _ => ();
           case !next of
             More next => loop (next, found + sizeOf next)
           | End _ => SOME found
           | Unread => if found = 0 andalso !state = Active then NONE else SOME found)
    in
      if wanted < 0 then raise Size else loop (first, sizeOf first - i)
    end

  fun closeIn stream =
    let val {origin, state} = sourceOf stream
    in
      if !state = Closed then ()
      else
        (state := Closed;
         case origin of FromFile file => File.close file | FromReader (PrimIO.RD {close, ...}, _) => close ())
        handle cause => raise failure (origin, "closeIn", cause)
    end

  fun activeOrigin (stream, function) =
    let val {origin, state} = sourceOf stream
    in if !state = Active then origin else raise failure (origin, function, IO.ClosedStream) end

  fun getReader (stream as In place) =
    let
      val origin = activeOrigin (stream, "getReader")
      fun unread (Chunk {next = ref (More chunk), ...}, parts) = unread (chunk, restOf (chunk, 0) :: parts)
        | unread (Chunk {next = ref (End chunk), ...}, parts) = unread (chunk, parts)
        | unread (_, parts) = joined parts
    in
      #state (sourceOf stream) := Truncated;
      (case origin of FromFile file => File.reader file | FromReader (reader, _) => reader,
       unread (#1 place, [restOf place]))
    end

  (* Positions are the reader's own, so one inside a chunk is found by reading up to it again. *)
  fun filePosIn (stream as In (Chunk {start, ...}, i)) =
    let val origin = activeOrigin (stream, "filePosIn")
    in
      (case (start, augmented origin) of
         (SOME start, PrimIO.RD {readVec = SOME readVec, getPos = SOME getPos, setPos = SOME setPos, ...}) =>
           let
             val current = getPos ()
             fun skip 0 = ()
               | skip count = case Vector.length (readVec count) of 0 => () | skipped => skip (count - skipped)
           in
             setPos start; skip i; getPos () before setPos current
           end
       | _ => raise IO.RandomAccessNotSupported)
      handle cause => raise failure (origin, "filePosIn", cause)
    end
end
