(* The shifts and the text take an array for a binary number, of which element 0 is the lowest digit. *)
signature BIT_ARRAY =
sig
  include MONO_ARRAY where type elem = bool
  val toList : array -> bool list
  val fromString : string -> array option
  val toString : array -> string
  val bits : int * int list -> array
  val getBits : array -> int list
  val isZero : array -> bool
  val extend0 : array * int -> array
  val extend1 : array * int -> array
  val eqBits : array * array -> bool
  val equal : array * array -> bool
  val andb : array * array * int -> array
  val orb : array * array * int -> array
  val xorb : array * array * int -> array
  val notb : array -> array
  val << : array * word -> array
  val >> : array * word -> array
  val lshift : array * int -> array
  val rshift : array * int -> array
  val setBit : array * int -> unit
  val clrBit : array * int -> unit
  val union : array -> array -> unit
  val intersection : array -> array -> unit
  val complement : array -> unit
end

structure BitArray :> BIT_ARRAY =
struct
  (* The bits of the last byte that lie beyond the length are zero. *)
  datatype array = Bits of int * Word8Array.array
  type elem = bool
  type vector = bool Vector.vector

  val maxLen = Word8Array.maxLen
  fun length (Bits (count, _)) = count
  fun byte (Bits (_, bytes), index) = if index < Word8Array.length bytes then Word8Array.sub (bytes, index) else 0w0
  fun mask index = Word8.<< (0w1, Word.fromInt (index mod 8))

  fun setBytes f (Bits (count, bytes)) =
    Word8Array.modifyi (fn (i, _) => if i < count div 8 then f i else Word8.andb (f i, mask count - 0w1)) bytes

  fun ofBytes (count, f) =
    if count < 0 orelse count > maxLen then raise Size
    else
      let val new = Bits (count, Word8Array.array ((count - 1) div 8 + 1, 0w0))
      in setBytes f new; new end

  fun checked (array, index) = if index < 0 orelse index >= length array then raise Subscript else index
  fun sub (array, index) = Word8.andb (byte (array, checked (array, index) div 8), mask index) <> 0w0

  fun update (array as Bits (_, bytes), index, bit) =
    let
      val old = byte (array, checked (array, index) div 8)
      val new = if bit then Word8.orb (old, mask index) else Word8.andb (old, Word8.notb (mask index))
    in
      Word8Array.update (bytes, index div 8, new)
    end

  fun setBit (array, index) = update (array, index, true)
  fun clrBit (array, index) = update (array, index, false)

  fun foldli f start array =
    let fun from (i, result) = if i < length array then from (i + 1, f (i, sub (array, i), result)) else result
    in from (0, start) end

  fun foldri f start array =
    let fun from (i, result) = if i >= 0 then from (i - 1, f (i, sub (array, i), result)) else result
    in from (length array - 1, start) end

  fun findi wanted array =
    let
      fun from i =
        if i >= length array then NONE
        else if wanted (i, sub (array, i)) then SOME (i, sub (array, i))
        else from (i + 1)
    in
      from 0
    end

  fun onBit f (_, bit) = f bit
  fun foldl f = foldli (fn (_, bit, result) => f (bit, result))
  fun foldr f = foldri (fn (_, bit, result) => f (bit, result))
  fun appi f = foldli (fn (i, bit, ()) => f (i, bit)) ()
  fun app f = appi (onBit f)
  fun modifyi f array = appi (fn (i, bit) => update (array, i, f (i, bit))) array
  fun modify f = modifyi (onBit f)
  fun find wanted array = Option.map (fn (_, bit) => bit) (findi (onBit wanted) array)
  fun exists wanted array = isSome (find wanted array)
  fun all wanted array = not (exists (not o wanted) array)
  fun toList array = foldr op:: [] array
  fun collate compare (one, other) = List.collate compare (toList one, toList other)

  fun array (count, bit) = ofBytes (count, fn _ => if bit then 0wxFF else 0w0)
  fun tabulate (count, f) = let val new = array (count, false) in modifyi (fn (i, _) => f i) new; new end
  fun fromVector bits = tabulate (Vector.length bits, fn i => Vector.sub (bits, i))
  fun fromList bits = fromVector (Vector.fromList bits)
  fun vector array = Vector.tabulate (length array, fn i => sub (array, i))
  fun bits (count, indices) = let val new = array (count, false) in List.app (fn i => setBit (new, i)) indices; new end
  fun getBits array = foldri (fn (i, bit, rest) => if bit then i :: rest else rest) [] array

  fun copyVec {src, dst, di} =
    if di < 0 orelse di > length dst - Vector.length src then raise Subscript
    else Vector.appi (fn (i, bit) => update (dst, di + i, bit)) src

  fun copy {src, dst, di} = copyVec {src = vector src, dst = dst, di = di}

  fun bytewise f (one, other) i = f (byte (one, i), byte (other, i))
  fun andb (one, other, count) = ofBytes (count, bytewise Word8.andb (one, other))
  fun orb (one, other, count) = ofBytes (count, bytewise Word8.orb (one, other))
  fun xorb (one, other, count) = ofBytes (count, bytewise Word8.xorb (one, other))
  fun notb array = ofBytes (length array, fn i => Word8.notb (byte (array, i)))
  fun union target other = setBytes (bytewise Word8.orb (target, other)) target
  fun intersection target other = setBytes (bytewise Word8.andb (target, other)) target
  fun complement target = setBytes (fn i => Word8.notb (byte (target, i))) target

  fun isZero (Bits (_, bytes)) = Word8Array.all (fn byte => byte = 0w0) bytes
  fun eqBits (one, other) = isZero (xorb (one, other, Int.max (length one, length other)))
  fun equal (one, other) = length one = length other andalso eqBits (one, other)

  fun natural n = if n < 0 then raise Size else n

  fun extend fill (array, count) =
    tabulate (Int.max (natural count, length array), fn i => if i < length array then sub (array, i) else fill)

  val extend0 = extend false
  val extend1 = extend true
  fun lshift (array, n) = tabulate (length array + natural n, fn i => i >= n andalso sub (array, i - n))
  fun rshift (array, n) = tabulate (Int.max (0, length array - natural n), fn i => sub (array, i + n))
  fun << (array, n) = lshift (array, Word.toInt n)
  fun >> (array, n) = rshift (array, Word.toInt (Word.min (n, Word.fromInt (length array))))

  fun toString array =
    let
      fun digit place = Word8.andb (Word8.>> (byte (array, place div 2), Word.fromInt (place mod 2 * 4)), 0wxF)
      val count = (length array - 1) div 4 + 1
    in
      CharVector.tabulate (count, fn i => String.sub ("0123456789abcdef", Word8.toInt (digit (count - 1 - i))))
    end

  fun fromString text =
    let
      fun digit place =
        if place < size text then valOf (Word8.fromString (substring (text, size text - 1 - place, 1))) else 0w0
      fun pair i = digit (2 * i) + 0w16 * digit (2 * i + 1)
    in
      if CharVector.all Char.isHexDigit text then SOME (ofBytes (4 * size text, pair)) else NONE
    end
end
