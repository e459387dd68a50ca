(* Output streams. One on a file has its buffer in the runtime; one on a writer keeps a list of what is waiting. *)
functor OutputStreams (Parts : STREAM_PARTS) =
struct
  open Parts

  datatype state = Active | Terminated | Closed

  (* The operations are functions made by `mkOutstream`, so a program that never calls it compiles none of them. *)
  datatype sink =
    ToFile of {file : File.t, successor : File.t option ref}
  | ToWriter of {writer : PrimIO.writer, mode : IO.buffer_mode ref, state : state ref,
                 put : VectorSlice.slice -> unit, flush : unit -> unit, release : unit -> unit}

  datatype outstream = Out of sink
  datatype out_pos = Position of outstream * PrimIO.pos

  fun fromFile file = Out (ToFile {file = file, successor = ref NONE})

  fun failure (Out sink, function, cause) =
    IO.Io {name =
             case sink of
               ToFile {file, ...} => File.name file
             | ToWriter {writer = PrimIO.WR {name, ...}, ...} => name,
           function = function, cause = cause}

  fun attempt (stream as Out sink, function) action =
    action sink handle cause => raise failure (stream, function, cause)

  fun mkOutstream (writer, initialMode) =
    let
      val PrimIO.WR {writeVec, chunkSize, ...} = PrimIO.augmentWriter writer
      val (mode, state, waiting, count) = (ref initialMode, ref Active, ref [], ref 0)
      fun write items =
        if VectorSlice.isEmpty items then ()
        else
          case writeVec of
            SOME writeVec => write (VectorSlice.subslice (items, writeVec items, NONE))
          | NONE => raise IO.BlockingNotSupported
      fun flush () =
        let val items = VectorSlice.concat (rev (!waiting))
        in waiting := []; count := 0; write (VectorSlice.full items) end
      fun isDue items =
        case !mode of
          IO.NO_BUF => true
        | IO.LINE_BUF => !count >= chunkSize orelse VectorSlice.exists endsLine items
        | IO.BLOCK_BUF => !count >= chunkSize
      fun put items =
        if !state <> Active then raise IO.ClosedStream
        else
          (waiting := items :: !waiting; count := !count + VectorSlice.length items;
           if isDue items then flush () else ())
      val registration = ref flush
    in
      OpenWriters.add registration;
      Out (ToWriter {writer = writer, mode = mode, state = state, put = put, flush = flush,
                     release = fn () => OpenWriters.remove registration})
    end

  fun outputSlice (stream, items) =
    attempt (stream, "output") (fn ToFile {file, ...} => File.output (file, items) | ToWriter {put, ...} => put items)

  fun output (stream, items) = outputSlice (stream, VectorSlice.full items)

  fun outputByCall (stream, item) =
    attempt (stream, "output1")
      (fn ToFile {file, ...} => File.output1 (file, item)
        | ToWriter {put, ...} => put (VectorSlice.full (Vector.tabulate (1, fn _ => item))))

  fun output1 (stream as Out sink, item) =
    if (case sink of ToFile {file, ...} => File.tryOutput1 (file, item) | ToWriter _ => false) then ()
    else outputByCall (stream, item)

  fun flushSink (ToFile {file, ...}) = File.flush file
    | flushSink (ToWriter {flush, ...}) = flush ()

  fun flushOut stream = attempt (stream, "flushOut") flushSink

  fun closeOut stream =
    attempt (stream, "closeOut")
      (fn ToFile {file, successor} => File.close (getOpt (!successor, file))
        | ToWriter {writer = PrimIO.WR {close, ...}, state, flush, release, ...} =>
            if !state = Closed then () else (flush (); state := Closed; release (); close ()))

  fun getBufferMode (Out (ToFile {file, ...})) = File.bufferMode file
    | getBufferMode (Out (ToWriter {mode, ...})) = !mode

  fun setBufferMode (stream, new) =
    attempt (stream, "setBufferMode") (fn sink =>
      (if new = IO.NO_BUF then flushSink sink else ();
       case sink of ToFile {file, ...} => File.setBufferMode (file, new) | ToWriter {mode, ...} => mode := new))

  fun flushedWriter sink =
    (flushSink sink;
     case sink of
       ToFile {file, ...} => File.writer file
     | ToWriter {writer, state, ...} => if !state = Active then writer else raise IO.ClosedStream)

  fun getWriter stream =
    attempt (stream, "getWriter") (fn sink =>
      let val (writer, mode) = (flushedWriter sink, getBufferMode stream)
      in
        case sink of
          ToFile {file, successor} =>
            let val file = File.detach file in successor := SOME file; (File.writer file, mode) end
        | ToWriter {state, release, ...} => (state := Terminated; release (); (writer, mode))
      end)

  fun getPosOut stream =
    attempt (stream, "getPosOut") (fn sink =>
      case flushedWriter sink of
        PrimIO.WR {getPos = SOME getPos, ...} => Position (stream, getPos ())
      | _ => raise IO.RandomAccessNotSupported)

  fun setPosOut (Position (stream, position)) =
    attempt (stream, "setPosOut") (fn sink =>
      case flushedWriter sink of
        PrimIO.WR {setPos = SOME setPos, ...} => (setPos position; stream)
      | _ => raise IO.RandomAccessNotSupported)

  fun filePosOut (Position (_, position)) = position
end
