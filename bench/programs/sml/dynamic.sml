(* Loops over arrays: edit distance in a two-dimensional table, a knapsack, shortest paths, and a sieve. *)
fun for (low, high) f = if low < high then (f low; for (low + 1, high) f) else ()

val seed = ref 11
fun random bound = (seed := (!seed * 1021 + 12347) mod 1048573; !seed mod bound)

fun distance (a, b) =
  let
    val table = Array2.tabulate Array2.RowMajor (size a + 1, size b + 1, fn (i, j) => i + j)
    fun at place = Array2.sub (table, #1 place, #2 place)
  in
    for (1, size a + 1) (fn i =>
      for (1, size b + 1) (fn j =>
        let val change = if String.sub (a, i - 1) = String.sub (b, j - 1) then 0 else 1
            val best = Int.min (at (i - 1, j - 1) + change, 1 + Int.min (at (i - 1, j), at (i, j - 1)))
        in Array2.update (table, i, j, best) end));
    at (size a, size b)
  end

fun knapsack (items, room) =
  let
    val best = Array.array (room + 1, 0)
    fun offer (weight, worth) =
      let val left = ref room
      in
        while !left >= weight do
          (Array.update (best, !left, Int.max (Array.sub (best, !left), worth + Array.sub (best, !left - weight)));
           left := !left - 1)
      end
  in
    List.app offer items;
    Array.sub (best, room)
  end

fun diameter n =
  let val rows = Vector.tabulate (n, fn _ => Array.tabulate (n, fn _ => 1 + random 1000))
  in
    for (0, n) (fn k =>
      Vector.app (fn row =>
        for (0, n) (fn j =>
          let val through = Array.sub (row, k) + Array.sub (Vector.sub (rows, k), j)
          in if through < Array.sub (row, j) then Array.update (row, j, through) else () end)) rows);
    Vector.foldl (fn (row, most) => Array.foldl Int.max most row) 0 rows
  end

fun primes limit =
  let
    val prime = Array.array (limit, true)
    fun strike (step, i) = if i < limit then (Array.update (prime, i, false); strike (step, i + step)) else ()
  in
    for (2, limit) (fn i => if Array.sub (prime, i) then strike (i, 2 * i) else ());
    Array.foldl (fn (is, count) => if is then count + 1 else count) ~2 prime
  end

fun text n = CharVector.tabulate (n, fn _ => chr (97 + random 4))
fun total n f = foldl op + 0 (List.tabulate (n, f))

val () =
  List.app (fn n => print (Int.toString n ^ "\n"))
    [total 60 (fn _ => distance (text 400, text 400)),
     knapsack (List.tabulate (2000, fn _ => (1 + random 100, random 500)), 20000), diameter 350,
     total 40 (fn i => primes (200000 + i))]
