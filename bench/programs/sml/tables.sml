(* Hash tables: chained buckets that grow, given their hash and equality as values, and open addressing over options. *)
datatype ('k, 'v) table =
  Table of {hash : 'k -> word, same : 'k * 'k -> bool, buckets : ('k * 'v ref) list array ref, count : int ref}

fun new (hash, same) = Table {hash = hash, same = same, buckets = ref (Array.array (16, [])), count = ref 0}

fun slot (hash, key, buckets) = Word.toInt (Word.andb (hash key, Word.fromInt (Array.length buckets - 1)))

fun find (Table {hash, same, buckets, ...}) key =
  Option.map #2 (List.find (fn (other, _) => same (key, other)) (Array.sub (!buckets, slot (hash, key, !buckets))))

fun add (Table {hash, buckets, count, ...}) (key, value) =
  let
    fun put into (entry as (key, _)) =
      let val i = slot (hash, key, into) in Array.update (into, i, entry :: Array.sub (into, i)) end
  in
    if !count < Array.length (!buckets) then ()
    else
      let val larger = Array.array (2 * !count, [])
      in Array.app (List.app (put larger)) (!buckets); buckets := larger end;
    put (!buckets) (key, ref value);
    count := !count + 1
  end

fun tally table key = case find table key of SOME count => count := !count + 1 | NONE => add table (key, 1)
fun entries (Table {count, ...}) = !count

fun mix (n, hash) = Word.andb (hash * 0w31 + Word.fromInt n, 0wxFFFFFF)
fun hashString text = CharVector.foldl (fn (c, hash) => mix (ord c, hash)) 0w7 text

fun collatzSteps limit =
  let
    val size = 65536
    val known : {start : int, steps : int} option array = Array.array (size, NONE)
    fun probe (n, i) =
      case Array.sub (known, i) of SOME {start, ...} => if start = n then i else probe (n, (i + 1) mod size) | NONE => i
    fun steps 1 = 0
      | steps n =
          if n > 40000 then 1 + steps (n div 4)
          else
            let fun place () = probe (n, n * 7919 mod size)
            in
              case Array.sub (known, place ()) of
                SOME {steps, ...} => steps
              | NONE =>
                  let val found = 1 + steps (if n mod 2 = 0 then n div 2 else (3 * n + 1) div 4)
                  in Array.update (known, place (), SOME {start = n, steps = found}); found end
            end
    fun sum (n, total) = if n > limit then total else sum (n + 1, (total + steps n) mod 1000003)
  in
    sum (1, 0)
  end

val seed = ref 3
fun random bound = (seed := (!seed * 1021 + 12347) mod 1048573; !seed mod bound)
fun times n f = if n = 0 then () else (f (); times (n - 1) f)
fun show n = print (Int.toString n ^ "\n")

val () =
  let
    val names = Vector.tabulate (20000, fn i => "name" ^ Int.toString (i * 37))
    val (byName, byPoint) = (new (hashString, op =), new (fn (x, y) => mix (y, mix (x, 0w1) * 0w17), op =))
  in
    times 2500000 (fn () => tally byName (Vector.sub (names, random 20000)));
    show (entries byName);
    times 2500000 (fn () => tally byPoint (random 300, random 300));
    show (entries byPoint);
    times 10 (fn () => seed := collatzSteps 400000);
    show (!seed)
  end
