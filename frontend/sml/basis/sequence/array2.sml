signature ARRAY2 =
sig
  eqtype 'a array
  type 'a region = {base : 'a array, row : int, col : int, nrows : int option, ncols : int option}
  datatype traversal = RowMajor | ColMajor
  val array : int * int * 'a -> 'a array
  val fromList : 'a list list -> 'a array
  val tabulate : traversal -> int * int * (int * int -> 'a) -> 'a array
  val sub : 'a array * int * int -> 'a
  val update : 'a array * int * int * 'a -> unit
  val dimensions : 'a array -> int * int
  val nCols : 'a array -> int
  val nRows : 'a array -> int
  val row : 'a array * int -> 'a vector
  val column : 'a array * int -> 'a vector
  val copy : {src : 'a region, dst : 'a array, dst_row : int, dst_col : int} -> unit
  val appi : traversal -> (int * int * 'a -> unit) -> 'a region -> unit
  val app : traversal -> ('a -> unit) -> 'a array -> unit
  val foldi : traversal -> (int * int * 'a * 'b -> 'b) -> 'b -> 'a region -> 'b
  val fold : traversal -> ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val modifyi : traversal -> (int * int * 'a -> 'a) -> 'a region -> unit
  val modify : traversal -> ('a -> 'a) -> 'a array -> unit
end

(* Transparent, so that an array admits equality whatever its elements are. *)
structure Array2 : ARRAY2 =
struct
  type 'a array = {cells : 'a array, rows : int, columns : int}
  type 'a region = {base : 'a array, row : int, col : int, nrows : int option, ncols : int option}
  datatype traversal = RowMajor | ColMajor

  val multiply = _prim "Int(Mul)" : int * int -> int

  fun nRows (grid : 'a array) = #rows grid
  fun nCols (grid : 'a array) = #columns grid
  fun dimensions grid = (nRows grid, nCols grid)

  fun offset (grid, r, c) = Prim.add (multiply (r, nCols grid), c)
  fun at (grid : 'a array, r, c) = Prim.arrayAt (#cells grid, offset (grid, r, c))
  fun store (grid : 'a array, r, c, x) = Prim.store (#cells grid, offset (grid, r, c), x)

  fun holds (grid, r, c) = Prim.below (r, nRows grid) andalso Prim.below (c, nCols grid)
  fun sub (grid, r, c) = if holds (grid, r, c) then at (grid, r, c) else raise Subscript
  fun update (grid, r, c, x) = if holds (grid, r, c) then store (grid, r, c, x) else raise Subscript

  fun area (rows, columns) =
    let val cells = rows * columns handle Overflow => raise Size
    in if rows < 0 orelse columns < 0 orelse cells > (_prim "LargestInt" : unit -> int) () then raise Size else cells end

  fun uninitialised (rows, columns) = {cells = Prim.newArray (area (rows, columns)), rows = rows, columns = columns}

  fun foldRange (start, count) f initial =
    let
      val stop = Prim.add (start, count)
      fun loop (i, result) = if i < stop then loop (Prim.succ i, f (i, result)) else result
    in
      loop (start, initial)
    end

  fun foldPlaces order f initial (rows, columns) =
    case order of
      RowMajor =>
        foldRange rows (fn (r, result) => foldRange columns (fn (c, result) => f (r, c, result)) result) initial
    | ColMajor =>
        foldRange columns (fn (c, result) => foldRange rows (fn (r, result) => f (r, c, result)) result) initial

  fun ranges ({base, row, col, nrows, ncols} : 'a region) =
    ((row, Slice.lengthWithin (nRows base, row, nrows)), (col, Slice.lengthWithin (nCols base, col, ncols)))

  fun whole grid = {base = grid, row = 0, col = 0, nrows = NONE, ncols = NONE}

  fun array (rows, columns, x) =
    {cells = Build.generate (area (rows, columns), fn _ => x), rows = rows, columns = columns}

  fun tabulate order (rows, columns, f) =
    let
      fun filled f =
        let val grid = uninitialised (rows, columns)
        in foldPlaces order (fn (r, c, ()) => store (grid, r, c, f (r, c))) () ((0, rows), (0, columns)); grid end
    in
      if (_prim "MayReturnTwice" : unit -> bool) () then
        let
          fun place i = case order of RowMajor => (i div columns, i mod columns) | ColMajor => (i mod rows, i div rows)
          fun turn (r, c) = case order of RowMajor => r * columns + c | ColMajor => c * rows + r
          val results = Build.tabulate (area (rows, columns), fn i => f (place i))
        in
          filled (fn place => Prim.arrayAt (results, turn place))
        end
      else filled f
    end

  fun fromList lines =
    let val columns = case lines of [] => 0 | first :: _ => length first
    in
      if List.all (fn line => length line = columns) lines then
        {cells = Build.fromList (List.concat lines), rows = length lines, columns = columns}
      else raise Size
    end

  fun row (grid, r) =
    if Prim.below (r, nRows grid) then Prim.freeze (Build.generate (nCols grid, fn c => at (grid, r, c)))
    else raise Subscript

  fun column (grid, c) =
    if Prim.below (c, nCols grid) then Prim.freeze (Build.generate (nRows grid, fn r => at (grid, r, c)))
    else raise Subscript

  fun copy {src : 'a region, dst : 'a array, dst_row, dst_col} =
    let
      val ((top, rows), (left, columns)) = ranges src
      val _ = ranges {base = dst, row = dst_row, col = dst_col, nrows = SOME rows, ncols = SOME columns}
      (* Within one array, a row must be read before another is copied over it. *)
      fun copyRow (step, ()) =
        let val r = if dst_row <= top then step else rows - 1 - step
        in
          Prim.copyArray (#cells (#base src), offset (#base src, top + r, left),
                          #cells dst, offset (dst, dst_row + r, dst_col), columns)
        end
    in
      foldRange (0, rows) copyRow ()
    end

  fun foldi order f initial (region : 'a region) =
    foldPlaces order (fn (r, c, result) => f (r, c, at (#base region, r, c), result)) initial (ranges region)

  fun appi order f region = foldi order (fn (r, c, x, ()) => f (r, c, x)) () region
  fun modifyi order f (region : 'a region) = appi order (fn (r, c, x) => store (#base region, r, c, f (r, c, x))) region

  fun fold order f initial grid = foldi order (fn (_, _, x, result) => f (x, result)) initial (whole grid)
  fun app order f grid = appi order (fn (_, _, x) => f x) (whole grid)
  fun modify order f grid = modifyi order (fn (_, _, x) => f x) (whole grid)
end
