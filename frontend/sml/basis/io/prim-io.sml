signature PRIM_IO =
sig
  type elem
  type vector
  type vector_slice
  type array
  type array_slice
  eqtype pos
  val compare : pos * pos -> order
  datatype reader =
    RD of {name : string,
           chunkSize : int,
           readVec : (int -> vector) option,
           readArr : (array_slice -> int) option,
           readVecNB : (int -> vector option) option,
           readArrNB : (array_slice -> int option) option,
           block : (unit -> unit) option,
           canInput : (unit -> bool) option,
           avail : unit -> int option,
           getPos : (unit -> pos) option,
           setPos : (pos -> unit) option,
           endPos : (unit -> pos) option,
           verifyPos : (unit -> pos) option,
           close : unit -> unit,
           ioDesc : Descriptor.t option}
  datatype writer =
    WR of {name : string,
           chunkSize : int,
           writeVec : (vector_slice -> int) option,
           writeArr : (array_slice -> int) option,
           writeVecNB : (vector_slice -> int option) option,
           writeArrNB : (array_slice -> int option) option,
           block : (unit -> unit) option,
           canOutput : (unit -> bool) option,
           getPos : (unit -> pos) option,
           setPos : (pos -> unit) option,
           endPos : (unit -> pos) option,
           verifyPos : (unit -> pos) option,
           close : unit -> unit,
           ioDesc : Descriptor.t option}
  val openVector : vector -> reader
  val nullRd : unit -> reader
  val nullWr : unit -> writer
  val augmentReader : reader -> reader
  val augmentWriter : writer -> writer
end

functor PrimIO (structure Vector : MONO_VECTOR
                structure VectorSlice : MONO_VECTOR_SLICE
                structure Array : MONO_ARRAY
                structure ArraySlice : MONO_ARRAY_SLICE
                sharing type Vector.elem = VectorSlice.elem = Array.elem = ArraySlice.elem
                sharing type Vector.vector = VectorSlice.vector = Array.vector = ArraySlice.vector
                sharing type VectorSlice.slice = ArraySlice.vector_slice
                sharing type Array.array = ArraySlice.array
                val someElem : Vector.elem
                eqtype pos
                val compare : pos * pos -> order) : PRIM_IO =
struct
  type elem = Vector.elem
  type vector = Vector.vector
  type vector_slice = VectorSlice.slice
  type array = Array.array
  type array_slice = ArraySlice.slice
  type pos = pos

  val compare = compare

  datatype reader =
    RD of {name : string,
           chunkSize : int,
           readVec : (int -> vector) option,
           readArr : (array_slice -> int) option,
           readVecNB : (int -> vector option) option,
           readArrNB : (array_slice -> int option) option,
           block : (unit -> unit) option,
           canInput : (unit -> bool) option,
           avail : unit -> int option,
           getPos : (unit -> pos) option,
           setPos : (pos -> unit) option,
           endPos : (unit -> pos) option,
           verifyPos : (unit -> pos) option,
           close : unit -> unit,
           ioDesc : Descriptor.t option}

  datatype writer =
    WR of {name : string,
           chunkSize : int,
           writeVec : (vector_slice -> int) option,
           writeArr : (array_slice -> int) option,
           writeVecNB : (vector_slice -> int option) option,
           writeArrNB : (array_slice -> int option) option,
           block : (unit -> unit) option,
           canOutput : (unit -> bool) option,
           getPos : (unit -> pos) option,
           setPos : (pos -> unit) option,
           endPos : (unit -> pos) option,
           verifyPos : (unit -> pos) option,
           close : unit -> unit,
           ioDesc : Descriptor.t option}

  (* Copies what was read to the start of a slice, and counts it. *)
  fun deliver target items =
    let val (array, start, _) = ArraySlice.base target
    in Array.copyVec {src = items, dst = array, di = start}; Vector.length items end

  fun vectorReader (name, items) =
    let
      val (next, closed) = (ref 0, ref false)
      fun whenOpen f x = if !closed then raise IO.ClosedStream else f x
      fun remaining () = Vector.length items - !next
      fun take wanted =
        let val count = if wanted < 0 then raise Size else if wanted < remaining () then wanted else remaining ()
        in VectorSlice.vector (VectorSlice.slice (items, !next, SOME count)) before next := !next + count end
      val readVec = whenOpen take
      fun readArr target = deliver target (readVec (ArraySlice.length target))
    in
      RD {name = name, chunkSize = if Vector.length items > 0 then Vector.length items else 1,
          readVec = SOME readVec, readArr = SOME readArr,
          readVecNB = SOME (SOME o readVec), readArrNB = SOME (SOME o readArr),
          block = SOME (whenOpen ignore), canInput = SOME (whenOpen (fn () => true)),
          avail = whenOpen (SOME o remaining),
          getPos = NONE, setPos = NONE, endPos = NONE, verifyPos = NONE,
          close = fn () => closed := true, ioDesc = NONE}
    end

  fun openVector items = vectorReader ("<vector>", items)
  fun nullRd () = vectorReader ("<nullRd>", Vector.fromList [])

  fun nullWr () =
    let
      val closed = ref false
      fun whenOpen f x = if !closed then raise IO.ClosedStream else f x
    in
      WR {name = "<nullWr>", chunkSize = 1,
          writeVec = SOME (whenOpen VectorSlice.length), writeArr = SOME (whenOpen ArraySlice.length),
          writeVecNB = SOME (whenOpen (SOME o VectorSlice.length)),
          writeArrNB = SOME (whenOpen (SOME o ArraySlice.length)),
          block = SOME (whenOpen ignore), canOutput = SOME (whenOpen (fn () => true)),
          getPos = NONE, setPos = NONE, endPos = NONE, verifyPos = NONE,
          close = fn () => closed := true, ioDesc = NONE}
    end

  (* An operation, or failing that one made from another. *)
  fun orFrom (SOME operation, _, _) = SOME operation
    | orFrom (NONE, other, convert) = Option.map convert other

  (* Completes the blocking and non-blocking forms of an operation, each from the other. *)
  fun bothForms (block, isReady) (blocking, nonblocking) =
    let
      fun waiting (attempt, wait) x =
        (wait (); case attempt x of SOME result => result | NONE => waiting (attempt, wait) x)
      fun trying (operation, ready) x = if ready () then SOME (operation x) else NONE
      fun pair (SOME a, SOME b) = SOME (a, b)
        | pair _ = NONE
    in
      (orFrom (blocking, pair (nonblocking, block), waiting), orFrom (nonblocking, pair (blocking, isReady), trying))
    end

  fun augmentReader (RD r) =
    let
      fun scratch count = ArraySlice.full (Array.array (count, someElem))
      fun prefix target count = ArraySlice.vector (ArraySlice.subslice (target, 0, SOME count))
      val (readVec, readVecNB) =
        bothForms (#block r, #canInput r)
          (orFrom (#readVec r, #readArr r, fn read => fn n => let val a = scratch n in prefix a (read a) end),
           orFrom (#readVecNB r, #readArrNB r,
                   fn read => fn n => let val a = scratch n in Option.map (prefix a) (read a) end))
      val (readArr, readArrNB) =
        bothForms (#block r, #canInput r)
          (orFrom (#readArr r, #readVec r, fn read => fn a => deliver a (read (ArraySlice.length a))),
           orFrom (#readArrNB r, #readVecNB r, fn read => fn a => Option.map (deliver a) (read (ArraySlice.length a))))
    in
      RD {name = #name r, chunkSize = #chunkSize r,
          readVec = readVec, readArr = readArr, readVecNB = readVecNB, readArrNB = readArrNB,
          block = #block r, canInput = #canInput r, avail = #avail r,
          getPos = #getPos r, setPos = #setPos r, endPos = #endPos r, verifyPos = #verifyPos r,
          close = #close r, ioDesc = #ioDesc r}
    end

  fun augmentWriter (WR w) =
    let
      fun viaArray write items =
        write (ArraySlice.full (Array.tabulate (VectorSlice.length items, fn i => VectorSlice.sub (items, i))))
      fun viaVector write items = write (VectorSlice.full (ArraySlice.vector items))
      val (writeVec, writeVecNB) =
        bothForms (#block w, #canOutput w)
          (orFrom (#writeVec w, #writeArr w, viaArray), orFrom (#writeVecNB w, #writeArrNB w, viaArray))
      val (writeArr, writeArrNB) =
        bothForms (#block w, #canOutput w)
          (orFrom (#writeArr w, #writeVec w, viaVector), orFrom (#writeArrNB w, #writeVecNB w, viaVector))
    in
      WR {name = #name w, chunkSize = #chunkSize w,
          writeVec = writeVec, writeArr = writeArr, writeVecNB = writeVecNB, writeArrNB = writeArrNB,
          block = #block w, canOutput = #canOutput w,
          getPos = #getPos w, setPos = #setPos w, endPos = #endPos w, verifyPos = #verifyPos w,
          close = #close w, ioDesc = #ioDesc w}
    end
end
