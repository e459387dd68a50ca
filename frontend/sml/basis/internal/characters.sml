(* The algorithms that strings and substrings share. All but the comparison serve wide ones too. *)
structure Characters =
struct
  val size = Prim.vectorLength

  fun full text = Slice.make (Build.whole text)
  fun count s = let val (_, _, n) = Slice.base s in n end

  (* These two are unchecked. *)
  fun at (s, i) = let val (text, start, _) = Slice.base s in Prim.vectorAt (text, Prim.add (start, i)) end

  fun between (s, from, to) =
    let val (text, start, _) = Slice.base s in Slice.make (text, Prim.add (start, from), Prim.subtract (to, from)) end

  (* How many bytes agree from those indices on, up to 8, and perhaps past the end. *)
  val commonBytes = _prim "CommonBytes" : string * int * string * int -> int

  (* Negative, zero or positive, as the left comes before, with or after the right. *)
  fun difference (left, right) =
    let
      val common = if count left < count right then count left else count right
      val ((a, leftStart, _), (b, rightStart, _)) = (Slice.base left, Slice.base right)
      fun loop i =
        let
          val same = commonBytes (a, Prim.add (leftStart, i), b, Prim.add (rightStart, i))
          val next = Prim.add (i, same)
        in
          if next >= common then Prim.subtract (count left, count right)
          else if same = 8 then loop (Prim.add (i, 8))
          else Prim.subtract (ord (at (left, next)), ord (at (right, next)))
        end
    in
      loop 0
    end

  fun compare pair = let val d = difference pair in if d < 0 then LESS else if d > 0 then GREATER else EQUAL end

  fun occursAt (pattern, s, start) =
    let
      fun loop i =
        i = size pattern orelse (Prim.vectorAt (pattern, i) = at (s, Prim.add (start, i)) andalso loop (Prim.succ i))
    in
      loop 0
    end

  fun search (pattern, s) =
    let
      val last = Prim.subtract (count s, size pattern)
      fun loop i = if i > last then NONE else if occursAt (pattern, s, i) then SOME i else loop (Prim.succ i)
    in
      loop 0
    end

  fun isPrefix pattern s = size pattern <= count s andalso occursAt (pattern, s, 0)
  fun isSuffix pattern s = size pattern <= count s andalso occursAt (pattern, s, count s - size pattern)
  fun isSubstring pattern s = isSome (search (pattern, s))

  fun join _ _ [] = Prim.freeze (Prim.newArray 0)
    | join base separator (first :: others) =
        let
          fun sizeOf part = let val (_, _, n) = base part in n end
          val total = foldl (fn (part, n) => Prim.add (n, Prim.add (size separator, sizeOf part)))
          val result = Prim.newArray (total (sizeOf first) others)
          fun put ((text, start, n), i) = (Prim.copyVector (text, start, result, i, n); Prim.add (i, n))
        in
          ignore (foldl (fn (part, i) => put (base part, put (Build.whole separator, i))) (put (base first, 0)) others);
          Prim.freeze result
        end

  fun translateInBuffer f s =
    let
      fun enlarged (buffer, used, needed) =
        let val larger = Prim.newArray (2 * needed) in Prim.copyArray (buffer, 0, larger, 0, used); larger end
      fun loop (i, buffer, used) =
        if i = count s then Build.part (Prim.freeze buffer, 0, used)
        else
          let
            val piece = f (at (s, i))
            val needed = Prim.add (used, size piece)
            val buffer = if needed <= Prim.arrayLength buffer then buffer else enlarged (buffer, used, needed)
          in
            if size piece = 1 then Prim.store (buffer, used, Prim.vectorAt (piece, 0))
            else Prim.copyVector (piece, 0, buffer, used, size piece);
            loop (Prim.succ i, buffer, needed)
          end
    in
      loop (0, Prim.newArray (count s), 0)
    end

  fun translate f s =
    if (_prim "MayReturnTwice" : unit -> bool) () then
      let fun pieces i = if i = count s then [] else f (at (s, i)) :: pieces (Prim.succ i)
      in Prim.freeze (Build.concat Build.whole (pieces 0)) end
    else translateInBuffer f s

  fun split {keepEmpty, piece} isDelimiter s =
    let
      fun add (start, stop, pieces) =
        if keepEmpty orelse start < stop then piece (between (s, start, stop)) :: pieces else pieces
      fun loop (start, i, pieces) =
        if i = count s then rev (add (start, i, pieces))
        else if isDelimiter (at (s, i)) then loop (Prim.succ i, Prim.succ i, add (start, i, pieces))
        else loop (start, Prim.succ i, pieces)
    in
      loop (0, 0, [])
    end
end
