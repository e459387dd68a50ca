(* Oppen's pretty printer, but that it keeps all items until the stream is flushed. *)
functor PPStreamFn (structure Token : PP_TOKEN
                    structure Device : PP_DEVICE
                    sharing type Token.style = Device.style)
  :> PP_STREAM where type device = Device.device where type token = Token.token where type style = Device.style =
struct
  type device = Device.device
  type token = Token.token
  type style = Device.style

  datatype indent = Abs of int | Rel of int
  datatype mode = Horizontal | Vertical | Consistent | Filling | Structural

  (* The width of a box, or of a break with the text up to the next. Until that is known it is the start, negated. *)
  type width = int ref

  datatype item =
    Output of int * (device -> unit)
  | Open of mode * indent * width
  | Close
  | Break of {nsp : int, offset : int} * width
  | Newline

  (* `boxes` has, for each open box, its width and that of its last break. The last is the stream's own. *)
  type stream = {device : device, items : item list ref, length : int ref, boxes : (width * width) list ref}

  fun openStream device : stream = {device = device, items = ref [], length = ref 0, boxes = ref [(ref 0, ref 0)]}
  fun getDevice (stream : stream) = #device stream

  fun add ({items, ...} : stream) item = items := item :: !items
  fun started ({length, ...} : stream) : width = ref (~ (!length))
  fun settle ({length, ...} : stream) (width : width) = width := !width + !length

  fun output (stream as {length, ...} : stream) (width, write) =
    (add stream (Output (width, write)); length := !length + width)

  fun string stream text = output stream (size text, fn device => Device.string (device, text))
  fun nbSpace stream count = output stream (count, fn device => Device.space (device, count))
  fun control stream action = output stream (0, action)
  fun pushStyle (stream, style) = control stream (fn device => Device.pushStyle (device, style))
  fun popStyle stream = control stream Device.popStyle
  fun newline stream = add stream Newline

  fun token stream item =
    (pushStyle (stream, Token.style item);
     output stream (Token.size item, fn device => Device.string (device, Token.string item));
     popStyle stream)

  fun openAs mode (stream as {boxes, ...} : stream) indent =
    let val width = started stream
    in add stream (Open (mode, indent, width)); boxes := (width, ref 0) :: !boxes end

  fun openHBox stream = openAs Horizontal stream (Abs 0)
  val openVBox = openAs Vertical
  val openHVBox = openAs Consistent
  val openHOVBox = openAs Filling
  val openBox = openAs Structural

  fun closeBox (stream as {boxes, ...} : stream) =
    case !boxes of
      (box, last) :: (outer as _ :: _) => (settle stream box; settle stream last; add stream Close; boxes := outer)
    | _ => raise Fail "unmatched close box"

  fun break (stream as {boxes, length, ...} : stream) (spacing as {nsp, offset = _}) =
    let val (width, (box, last)) = (started stream, hd (!boxes))
    in
      settle stream last;
      add stream (Break (spacing, width));
      boxes := (box, width) :: tl (!boxes);
      length := !length + nsp
    end

  fun space stream count = break stream {nsp = count, offset = 0}
  fun cut stream = space stream 0

  fun layOut (device, items) =
    let
      val column = ref 0
      val lineIndent = ref 0
      fun fits width = case Device.lineWidth device of NONE => true | SOME limit => !column + !width <= limit
      fun startLine indent =
        (Device.newline device; column := Int.max (0, indent); lineIndent := !column; Device.space (device, !column))

      fun breaks (Horizontal, _, _) = false
        | breaks (Filling, _, width) = not (fits width)
        | breaks (Structural, indent, width) = not (fits width) orelse indent < !lineIndent
        | breaks _ = true

      fun step (item, boxes) =
        let val (mode, margin) = hd boxes
        in
          case item of
            Output (width, write) => (write device; column := !column + width; boxes)
          | Open (inner, indent, width) =>
              (if inner <> Vertical andalso fits width then Horizontal else inner,
               case indent of Abs n => margin + n | Rel n => !column + n) :: boxes
          | Close => tl boxes
          | Newline => (startLine margin; boxes)
          | Break ({nsp, offset}, width) =>
              (if breaks (mode, margin + offset, width) then startLine (margin + offset)
               else (Device.space (device, nsp); column := !column + nsp);
               boxes)
        end
    in
      ignore (foldl step [(Filling, 0)] items)
    end

  fun flushStream (stream as {device, items, length, boxes} : stream) =
    case !boxes of
      [(_, last)] =>
        let val all = rev (!items)
        in
          settle stream last;
          items := [];
          length := 0;
          boxes := [(ref 0, ref 0)];
          layOut (device, all);
          Device.flush device
        end
    | _ => (closeBox stream; flushStream stream)

  val closeStream = flushStream
end
