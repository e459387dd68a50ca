fun line parts = print (String.concatWith " " parts ^ "\n")
fun try f = f () handle e => exnName e
open Array2
fun show grid = fold RowMajor (fn (n, text) => text ^ Int.toString n) "" grid
fun fresh () = tabulate ColMajor (3, 3, fn (r, c) => 3 * r + c)
fun after change = let val grid = fresh () in try (fn () => (change grid; show grid)) end
fun corner (grid, at) = {base = grid, row = at, col = at, nrows = SOME 2, ncols = SOME 2}
val () = line [show (fresh ()), fold ColMajor (fn (n, text) => text ^ Int.toString n) "" (fresh ()),
               show (fromList [[1, 2], [3, 4]])]
val () = line (map after [fn g => copy {src = corner (g, 0), dst = g, dst_row = 1, dst_col = 1},
                          fn g => copy {src = corner (g, 1), dst = g, dst_row = 0, dst_col = 0},
                          fn g => copy {src = corner (g, 1), dst = g, dst_row = 2, dst_col = 0},
                          fn g => modifyi RowMajor (fn (r, _, _) => r) (corner (g, 1)), fn g => update (g, 0, 3, 9)])
val () = line (map (Int.toString o Vector.foldl op + 0) [row (fresh (), 1), column (fresh (), 2)])
val () = line (map try [fn () => show (fromList [[1], []]), fn () => show (array (~1, 0, 0)),
                        fn () => show (array (valOf Int.maxInt, 2, 0))])
val () = line [Int.toString (nCols (array (0, 4, 0)))]
