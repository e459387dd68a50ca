(* Bytes and words: Huffman coding through a stream of bits, and back, with a checksum. *)
datatype tree = Symbol of Word8.word | Branch of tree * tree

fun frequencies data =
  let
    val counts = Array.array (256, 0)
    fun note byte = let val i = Word8.toInt byte in Array.update (counts, i, Array.sub (counts, i) + 1) end
  in
    Word8Vector.app note data; counts
  end

fun buildTree counts =
  let
    fun insert (x, []) = [x]
      | insert (x as (weight : int, _), y :: rest) = if weight <= #1 y then x :: y :: rest else y :: insert (x, rest)
    fun leaf (i, count, forest) = if count = 0 then forest else insert ((count, Symbol (Word8.fromInt i)), forest)
    fun join ((v, a) :: (w, b) :: rest) = join (insert ((v + w, Branch (a, b)), rest))
      | join forest = #2 (hd forest)
  in
    join (Array.foldli leaf [] counts)
  end

fun codes tree =
  let
    val table = Array.array (256, {bits = 0w0, length = 0w0})
    fun walk (Symbol byte, bits, length) = Array.update (table, Word8.toInt byte, {bits = bits, length = length})
      | walk (Branch (zero, one), bits, length) =
          (walk (zero, bits, length + 0w1); walk (one, Word.orb (bits, Word.<< (0w1, length)), length + 0w1))
  in
    walk (tree, 0w0, 0w0); table
  end

fun encode (tree, data) =
  let
    val table = codes tree
    val buffer = Word8Array.array (Word8Vector.length data + 1, 0w0)
    fun flush (state as (at, pending, count)) =
      if count < 0w8 then state
      else
        ( Word8Array.update (buffer, at, Word8.fromInt (Word.toInt (Word.andb (pending, 0wxFF))))
        ; flush (at + 1, Word.>> (pending, 0w8), count - 0w8) )
    fun put (byte, (at, pending, count)) =
      let val {bits, length} = Array.sub (table, Word8.toInt byte)
      in flush (at, Word.orb (pending, Word.<< (bits, count)), count + length) end
    val (at, pending, count) = Word8Vector.foldl put (0, 0w0, 0w0) data
    val (used, _, _) = flush (at, pending, count + 0w7)
  in
    Word8ArraySlice.vector (Word8ArraySlice.slice (buffer, 0, SOME used))
  end

fun decode (tree, packed, length) =
  let
    val position = ref 0
    fun bit () =
      let val at = !position
      in
        position := at + 1;
        Word8.andb (Word8.>> (Word8Vector.sub (packed, at div 8), Word.fromInt (at mod 8)), 0w1) = 0w1
      end
    fun descend (Symbol byte) = byte
      | descend (Branch (zero, one)) = descend (if bit () then one else zero)
  in
    Word8Vector.tabulate (length, fn _ => descend tree)
  end

fun adler data =
  let
    fun step (byte, (a, b)) = let val a = (a + Word8.toInt byte) mod 65521 in (a, (a + b) mod 65521) end
    val (a, b) = Word8Vector.foldl step (1, 0) data
  in
    Word32.orb (Word32.<< (Word32.fromInt b, 0w16), Word32.fromInt a)
  end

val noise : Word32.word ref = ref 0wx2545F491
fun sample _ =
  let
    fun mix (shift, by) = noise := Word32.xorb (!noise, shift (!noise, by))
    val x = (mix (Word32.<<, 0w13); mix (Word32.>>, 0w17); mix (Word32.<<, 0w5); !noise)
  in
    Word8.fromInt (Word32.toInt (Word32.andb (Word32.andb (x, Word32.>> (x, 0w9)), 0wx7F)))
  end

fun round () =
  let
    val data = Word8Vector.tabulate (600000, sample)
    val tree = buildTree (frequencies data)
    val packed = encode (tree, data)
  in
    if decode (tree, packed, Word8Vector.length data) = data then () else raise Fail "garbled";
    print (Int.toString (Word8Vector.length packed) ^ " " ^ Word32.toString (adler packed) ^ "\n")
  end

val () = app round [(), (), ()]
