(* What String and WideString share. *)
structure Strings =
struct
  val full = Characters.full
  fun copied s = Build.part (Slice.base s)

  fun extract (text, start, wanted) =
    Build.part (text, start, Slice.lengthWithin (Prim.vectorLength text, start, wanted))

  fun concatWith separator parts = Characters.join Build.whole separator parts
  fun translate f text = Characters.translate f (full text)
  fun tokens isDelimiter text = Characters.split {keepEmpty = false, piece = copied} isDelimiter (full text)
  fun fields isDelimiter text = Characters.split {keepEmpty = true, piece = copied} isDelimiter (full text)
  fun isPrefix pattern text = Characters.isPrefix pattern (full text)
  fun isSubstring pattern text = Characters.isSubstring pattern (full text)
  fun isSuffix pattern text = Characters.isSuffix pattern (full text)
end
