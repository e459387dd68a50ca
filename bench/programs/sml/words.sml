(* Strings and I/O: writes a text, reads it back by lines and counts its words in a hash table. *)
structure Table :>
sig
  type 'a t
  val new : unit -> 'a t
  val findOrAdd : 'a t -> string * (unit -> 'a) -> 'a
  val items : 'a t -> (string * 'a) list
end =
struct
  type 'a t = {buckets : (string * 'a) list array ref, count : int ref}

  fun new () = {buckets = ref (Array.array (16, [])), count = ref 0}
  fun hash key = CharVector.foldl (fn (c, h) => h * 0w31 + Word.fromInt (ord c)) 0w7 key
  fun slot (buckets, key) = Word.toInt (Word.andb (hash key, Word.fromInt (Array.length buckets - 1)))
  fun items ({buckets, ...} : 'a t) = Array.foldl op@ [] (!buckets)

  fun insert buckets (item as (key, _)) =
    let val i = slot (buckets, key) in Array.update (buckets, i, item :: Array.sub (buckets, i)) end

  fun grow (table as {buckets, ...} : 'a t) =
    let val larger = Array.array (2 * Array.length (!buckets), [])
    in app (insert larger) (items table); buckets := larger end

  fun findOrAdd (table as {buckets, count} : 'a t) (key, make) =
    case List.find (fn (other, _) => other = key) (Array.sub (!buckets, slot (!buckets, key))) of
      SOME (_, value) => value
    | NONE =>
        let val value = make ()
        in
          if !count > Array.length (!buckets) then grow table else ();
          insert (!buckets) (key, value);
          count := !count + 1;
          value
        end
end

val seed = ref 1
fun random n = (seed := (!seed * 1021 + 1) mod 1000003; !seed mod n)

val syllables = Vector.fromList ["ka", "Lo", "mi", "ter", "un", "sho", "Pra", "el", "dis", "to", "ve", "an"]
fun word _ = concat (List.tabulate (1 + random 4, fn _ => Vector.sub (syllables, random (1 + random 12))))

fun writeText (path, lines) =
  let
    val out = TextIO.openOut path
    fun line i = concat [Int.toString i, ": ", String.concatWith " " (List.tabulate (4 + random 9, word)), ".\n"]
    fun loop i = if i < lines then (TextIO.output (out, line i); loop (i + 1)) else TextIO.closeOut out
  in
    loop 0
  end

fun countWords path =
  let
    val (input, table) = (TextIO.openIn path, Table.new ())
    fun note word =
      let val count = Table.findOrAdd table (String.map Char.toLower word, fn () => ref 0)
      in count := !count + 1 end
    fun loop () =
      case TextIO.inputLine input of
        SOME line => (app note (String.tokens (not o Char.isAlpha) line); loop ())
      | NONE => TextIO.closeIn input
  in
    loop (); map (fn (word, count) => (word, !count)) (Table.items table)
  end

fun commonest (n, counts) =
  let
    fun precedes ((v : string, i : int), (w, j)) = i > j orelse i = j andalso v < w
    fun insert (x, []) = [x]
      | insert (x, y :: rest) = if precedes (x, y) then x :: y :: rest else y :: insert (x, rest)
  in
    foldl (fn (x, best) => List.take (insert (x, best), Int.min (n, length best + 1))) [] counts
  end

val () =
  let
    val path = OS.FileSys.tmpName ()
    val counts = (writeText (path, 80000); countWords path before OS.FileSys.remove path)
  in
    print (Int.toString (length counts) ^ " words\n");
    app (fn (word, n) => print (StringCvt.padRight #" " 8 word ^ Int.toString n ^ "\n")) (commonest (5, counts))
  end
