(* FNV-1a, of 64 bits. *)
structure FNVHash :
sig
  val offsetBasis : Word64.word
  val hashByte : Word8.word * Word64.word -> Word64.word
  val hashChar : char * Word64.word -> Word64.word
  val hashString : string -> word
  val hashSubstring : substring -> word
end =
struct
  val offsetBasis : Word64.word = 0wxCBF29CE484222325
  val prime : Word64.word = 0wx100000001B3

  fun hashByte (byte, hash) = Word64.xorb (hash, Word64.fromLarge (Word8.toLarge byte)) * prime
  fun hashChar (c, hash) = hashByte (Byte.charToByte c, hash)
  fun narrowed hash = Word.fromLarge (Word64.toLarge hash)
  fun hashString text = narrowed (CharVector.foldl hashChar offsetBasis text)
  fun hashSubstring text = narrowed (Substring.foldl hashChar offsetBasis text)
end

structure HashString :
sig
  val hashString : string -> word
  val hashSubstring : substring -> word
end = FNVHash
