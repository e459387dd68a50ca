(* What Substring and WideSubstring share. *)
structure Substrings =
struct
  open VectorSlice

  val size = length
  val extract = slice
  val slice = subslice
  val string = vector
  val getc = getItem

  fun substring (text, start, count) = extract (text, start, SOME count)
  fun first s = if isEmpty s then NONE else SOME (Characters.at (s, 0))
  fun explode s = foldr op :: [] s

  fun cut (s, i) = (Characters.between (s, 0, i), Characters.between (s, i, size s))
  fun splitAt (s, i) = if Prim.atMost (i, size s) then cut (s, i) else raise Subscript

  fun limited (count, s) = if count < size s then count else size s
  fun triml count = if count < 0 then raise Subscript else fn s => #2 (cut (s, limited (count, s)))
  fun trimr count = if count < 0 then raise Subscript else fn s => #1 (cut (s, size s - limited (count, s)))

  fun concatWith separator parts = Characters.join base separator parts

  val isPrefix = Characters.isPrefix
  val isSubstring = Characters.isSubstring
  val isSuffix = Characters.isSuffix
  val translate = Characters.translate

  fun splitl wanted s =
    let fun loop i = if i < size s andalso wanted (Characters.at (s, i)) then loop (Prim.succ i) else i
    in cut (s, loop 0) end

  fun splitr wanted s =
    let fun loop i = if i > 0 andalso wanted (Characters.at (s, Prim.pred i)) then loop (Prim.pred i) else i
    in cut (s, loop (size s)) end

  fun takel wanted s = #1 (splitl wanted s)
  fun dropl unwanted s = #2 (splitl unwanted s)
  fun taker wanted s = #2 (splitr wanted s)
  fun dropr unwanted s = #1 (splitr unwanted s)

  fun position pattern s = cut (s, getOpt (Characters.search (pattern, s), size s))

  fun span (left, right) =
    let
      val (text, start, _) = base left
      val (other, last, count) = base right
    in
      if start <= last + count andalso text = other then Slice.make (text, start, last + count - start) else raise Span
    end

  fun tokens isDelimiter s = Characters.split {keepEmpty = false, piece = fn s => s} isDelimiter s
  fun fields isDelimiter s = Characters.split {keepEmpty = true, piece = fn s => s} isDelimiter s
end
