(* RFC 4648. The strict decoders refuse white space, and the others skip it. *)
signature BASE64 =
sig
  val isBase64 : char -> bool
  val encode : Word8Vector.vector -> string
  val encodeSlice : Word8VectorSlice.slice -> string
  exception Incomplete
  exception Invalid of int * char
  val decode : string -> Word8Vector.vector
  val decodeSlice : substring -> Word8Vector.vector
  val decodeStrict : string -> Word8Vector.vector
  val decodeSliceStrict : substring -> Word8Vector.vector
end

structure Base64 : BASE64 =
struct
  exception Incomplete
  exception Invalid of int * char

  val alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
  fun isBase64 c = Char.isAlphaNum c orelse c = #"+" orelse c = #"/"

  fun digitValue c =
    if Char.isUpper c then ord c - ord #"A"
    else if Char.isLower c then ord c - ord #"a" + 26
    else if Char.isDigit c then ord c - ord #"0" + 52
    else if c = #"+" then 62
    else 63

  fun encodeSlice bytes =
    let
      val count = Word8VectorSlice.length bytes
      fun byte i = if i < count then Word8.toInt (Word8VectorSlice.sub (bytes, i)) else 0
      fun digit index =
        let
          val first = index div 4 * 3
          fun value bits = String.sub (alphabet, bits mod 64)
        in
          case index mod 4 of
            0 => value (byte first div 4)
          | 1 => value (byte first * 16 + byte (first + 1) div 16)
          | 2 => if first + 1 < count then value (byte (first + 1) * 4 + byte (first + 2) div 64) else #"="
          | _ => if first + 2 < count then value (byte (first + 2)) else #"="
        end
    in
      CharVector.tabulate ((count + 2) div 3 * 4, digit)
    end

  fun encode bytes = encodeSlice (Word8VectorSlice.full bytes)

  fun decodeSkipping isSkipped text =
    let
      val digits = Word8Array.array (Substring.size text, 0w0)
      fun take (c, (position, count, padding)) =
        if isSkipped c then (position + 1, count, padding)
        else if isBase64 c andalso padding = 0 then
          (Word8Array.update (digits, count, Word8.fromInt (digitValue c)); (position + 1, count + 1, 0))
        else if c = #"=" andalso (count + padding) mod 4 >= 2 then (position + 1, count, padding + 1)
        else raise Invalid (position, c)
      val (_, count, padding) = Substring.foldl take (0, 0, 0) text
      fun byte index =
        let
          val (first, shift) = (index div 3 * 4 + index mod 3, Word.fromInt (index mod 3 * 2))
          val (high, low) = (Word8Array.sub (digits, first), Word8Array.sub (digits, first + 1))
        in
          Word8.<< (high, shift + 0w2) + Word8.>> (low, 0w4 - shift)
        end
    in
      if (count + padding) mod 4 <> 0 then raise Incomplete
      else Word8Vector.tabulate ((count + padding) div 4 * 3 - padding, byte)
    end

  fun decodeSlice text = decodeSkipping Char.isSpace text
  fun decodeSliceStrict text = decodeSkipping (fn _ => false) text
  fun decode text = decodeSlice (Substring.full text)
  fun decodeStrict text = decodeSliceStrict (Substring.full text)
end
