(* Numeric: solves the heat equation by relaxation on a grid, and dense systems by Gaussian elimination. *)
fun for (low, high) f = if low < high then (f low; for (low + 1, high) f) else ()

fun sum (low, high) f =
  let fun loop (i, total) = if i < high then loop (i + 1, total + f i) else total : real
  in loop (low, 0.0) end

fun relax (size, sweeps) =
  let
    val grid = Array2.tabulate Array2.RowMajor (size, size, fn (row, _) => if row = 0 then 100.0 else 0.0)
    fun at (i, j) = Array2.sub (grid, i, j)
    fun update i j =
      let val mean = (at (i - 1, j) + at (i + 1, j) + at (i, j - 1) + at (i, j + 1)) / 4.0
      in Array2.update (grid, i, j, 1.8 * mean - 0.8 * at (i, j)) end
  in
    for (0, sweeps) (fn _ => for (1, size - 1) (fn i => for (1, size - 1) (update i)));
    at (size div 4, size div 2)
  end

(* Rows are arrays that end in their right-hand side. *)
fun eliminate rows =
  let
    val n = Array.length rows
    fun entry (i, j) : real = Array.sub (Array.sub (rows, i), j)
    fun pivot (column, i, best) =
      if i = n then best
      else pivot (column, i + 1, if abs (entry (i, column)) > abs (entry (best, column)) then i else best)
    fun swap (i, j) =
      let val row = Array.sub (rows, i)
      in Array.update (rows, i, Array.sub (rows, j)); Array.update (rows, j, row) end
    fun clear column i =
      let
        val (top, row) = (Array.sub (rows, column), Array.sub (rows, i))
        val factor = Array.sub (row, column) / Array.sub (top, column)
      in
        for (column, n + 1) (fn j => Array.update (row, j, Array.sub (row, j) - factor * Array.sub (top, j)))
      end
    val solution = Array.array (n, 0.0)
    fun substitute i =
      let val known = sum (i + 1, n) (fn j => entry (i, j) * Array.sub (solution, j))
      in Array.update (solution, i, (entry (i, n) - known) / entry (i, i)) end
  in
    for (0, n) (fn column => (swap (column, pivot (column, column, column)); for (column + 1, n) (clear column)));
    for (0, n) (fn i => substitute (n - 1 - i));
    solution
  end

fun system (n, shift) =
  let
    fun entry i j =
      if j = n then real (i mod 7 + shift)
      else real ((i * 31 + j * 17 + i * j) mod 23) / 23.0 + (if (i + shift) mod n = j then real n else 0.0)
  in
    Array.tabulate (n, fn i => Array.tabulate (n + 1, entry i))
  end

fun show x = print (Real.fmt (StringCvt.FIX (SOME 5)) x ^ "\n")

val () = show (relax (120, 600))
val () = show (sum (0, 12) (fn shift => Array.foldl op+ 0.0 (eliminate (system (160, shift)))))
