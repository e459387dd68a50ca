structure NativeInt = Int64
structure NativeWord = Word64

signature RAND =
sig
  type rand = word
  val randMin : rand
  val randMax : rand
  val random : rand -> rand
  val mkRandom : rand -> unit -> rand
  val norm : rand -> real
  val range : int * int -> rand -> int
end

(* The minimal standard generator of Park and Miller (1993). *)
structure Rand : RAND =
struct
  type rand = word
  val randMin = 0w1
  val randMax = 0wx7FFFFFFE

  fun clamped seed = Word.max (randMin, Word.min (seed, randMax))
  fun random seed = Word.fromLarge (Word.toLarge (clamped seed) * 0w48271 mod 0wx7FFFFFFF)
  fun mkRandom seed = let val state = ref seed in fn () => (state := random (!state); !state) end
  fun norm number = Real.fromLargeInt (Word.toLargeInt number) / 2147483647.0

  fun range (low, high) =
    if high < low then LibBase.failure {module = "Rand", func = "range", msg = "hi < lo"}
    else
      let val count = Int.toLarge high - Int.toLarge low + 1
      in fn number => Int.fromLarge (Int.toLarge low + Word.toLargeInt number mod count) end
end

signature RANDOM =
sig
  type rand
  val rand : int * int -> rand
  val fromList : NativeWord.word list -> rand
  val toBytes : rand -> Word8Vector.vector
  val fromBytes : Word8Vector.vector -> rand
  val toString : rand -> string
  val fromString : string -> rand
  val randNativeInt : rand -> NativeInt.int
  val randNativeWord : rand -> NativeWord.word
  val randInt : rand -> int
  val randWord : rand -> word
  val randNat : rand -> int
  val randReal : rand -> real
  val randRange : int * int -> rand -> int
end

(* The Mersenne Twister of 64 bits, MT19937-64 (Nishimura, 2000). *)
structure Random :> RANDOM =
struct
  type rand = {words : Word64.word array, next : int ref}

  val (degree, middle) = (312, 156)
  val (xorb, andb, shiftLeft, shiftRight) = (Word64.xorb, Word64.andb, Word64.<<, Word64.>>)
  fun fail (func, msg) = LibBase.failure {module = "Random", func = func, msg = msg}

  fun fromList [] = fromList [0w0]
    | fromList seeds =
        let
          val (seeds, words) = (Vector.fromList seeds, Array.array (degree, 0w19650218 : Word64.word))
          fun scrambled (i, factor) =
            let val last = Array.sub (words, i - 1)
            in xorb (last, shiftRight (last, 0w62)) * factor end

          (* Makes `count` changes to the words from i on, going round, and gives the place of the next. *)
          fun stir (factor, addend) (i, step, count) =
            if step = count then i
            else
              ( Array.update (words, i, xorb (Array.sub (words, i), scrambled (i, factor)) + addend (i, step))
              ; if i + 1 = degree then Array.update (words, 0, Array.sub (words, i)) else ()
              ; stir (factor, addend) (i mod (degree - 1) + 1, step + 1, count) )

          fun seed (_, step) = let val j = step mod Vector.length seeds in Vector.sub (seeds, j) + Word64.fromInt j end
          fun initial (i, first) = if i = 0 then first else scrambled (i, 0w6364136223846793005) + Word64.fromInt i
          val () = Array.modifyi initial words
          val place = stir (0w3935559000370003845, seed) (1, 0, Int.max (degree, Vector.length seeds))
        in
          ignore (stir (0w2862933555777941757, fn (i, _) => Word64.fromInt (~i)) (place, 0, degree - 1));
          Array.update (words, 0, 0wx8000000000000000);
          {words = words, next = ref degree}
        end

  fun rand (one, other) = fromList [Word64.fromInt one, Word64.fromInt other]

  fun twist words =
    let
      fun at i = Array.sub (words, if i < degree then i else i - degree)
      fun twisted (i, word) =
        let val joined = andb (word, 0wxFFFFFFFF80000000) + andb (at (i + 1), 0wx7FFFFFFF)
        in xorb (xorb (at (i + middle), shiftRight (joined, 0w1)), andb (joined, 0w1) * 0wxB5026F5AA96619E9) end
    in
      Array.modifyi twisted words
    end

  fun randNativeWord ({words, next} : rand) =
    let
      val () = if !next = degree then (twist words; next := 0) else ()
      val x = Array.sub (words, !next)
      val x = xorb (x, andb (shiftRight (x, 0w29), 0wx5555555555555555))
      val x = xorb (x, andb (shiftLeft (x, 0w17), 0wx71D67FFFEDA60000))
      val x = xorb (x, andb (shiftLeft (x, 0w37), 0wxFFF7EEE000000000))
    in
      next := !next + 1;
      xorb (x, shiftRight (x, 0w43))
    end

  (* How many bits of 64 an `int` lacks. *)
  val spare = Word.fromInt (64 - Int.min (64, getOpt (Int.precision, 64)))

  fun randNativeInt state = NativeInt.fromLarge (Word64.toLargeInt (shiftRight (randNativeWord state, 0w1)))
  fun randWord state = Word.fromLarge (Word64.toLarge (randNativeWord state))
  fun randInt state = Word64.toIntX (Word64.~>> (randNativeWord state, spare))
  fun randNat state = Word64.toIntX (shiftRight (randNativeWord state, spare + 0w1))

  (* 53 bits, in two parts that each fit any `int`. *)
  fun randReal state =
    let
      val bits = shiftRight (randNativeWord state, 0w11)
      fun part bits = real (Word64.toIntX bits)
    in
      (part (shiftRight (bits, 0w26)) * 67108864.0 + part (andb (bits, 0wx3FFFFFF))) / 9007199254740992.0
    end

  fun randRange (low, high) =
    if high < low then fail ("randRange", "hi < lo")
    else
      let
        val count = Word64.fromInt high - Word64.fromInt low + 0w1
        (* The words that are left over when all are dealt evenly are drawn again. *)
        fun draw state =
          let val word = randNativeWord state
          in if count = 0w0 then word else if word < (0w0 - count) mod count then draw state else word mod count end
      in
        fn state => Word64.toIntX (Word64.fromInt low + draw state)
      end

  (* The words, and then the place of the next, each from its lowest byte on. *)
  fun toBytes ({words, next} : rand) =
    let
      fun word i = if i < degree then Array.sub (words, i) else Word64.fromInt (!next)
      fun byte i = Word8.fromLarge (Word64.toLarge (shiftRight (word (i div 8), Word.fromInt (i mod 8 * 8))))
    in
      Word8Vector.tabulate (8 * (degree + 1), byte)
    end

  fun fromBytes bytes =
    let
      fun append (byte, word) = shiftLeft (word, 0w8) + Word64.fromLarge (Word8.toLarge byte)
      fun word i = Word8VectorSlice.foldr append 0w0 (Word8VectorSlice.slice (bytes, 8 * i, SOME 8))
    in
      if Word8Vector.length bytes = 8 * (degree + 1) andalso word degree <= Word64.fromInt degree then
        {words = Array.tabulate (degree, word), next = ref (Word64.toInt (word degree))}
      else fail ("fromBytes", "invalid state")
    end

  fun toString state = Base64.encode (toBytes state)

  fun fromString text =
    fromBytes (Base64.decode text)
    handle Base64.Incomplete => fail ("fromString", "invalid state")
         | Base64.Invalid _ => fail ("fromString", "invalid state")
end
