(* Search: alpha-beta over the small boards of a game of four in a row, each a fresh vector. *)
datatype player = Red | Yellow
datatype cell = Empty | Taken of player

val (columns, rows) = (7, 6)

fun other Red = Yellow
  | other Yellow = Red

fun at (board, column, row) =
  if column < 0 orelse column >= columns orelse row < 0 orelse row >= rows then Empty
  else Vector.sub (board, column * rows + row)

fun freeRow (board, column) =
  let fun from row = if row = rows then NONE else if at (board, column, row) = Empty then SOME row else from (row + 1)
  in from 0 end

fun moves board =
  List.mapPartial (fn column => Option.map (fn row => (column, row)) (freeRow (board, column))) [3, 2, 4, 1, 5, 0, 6]

fun play (board, player, (column, row)) = Vector.update (board, column * rows + row, Taken player)

val directions = [(1, 0), (0, 1), (1, 1), (1, ~1)]

fun lineLength (board, player, (column, row)) (dx, dy) =
  let fun run (x, y, dx, dy) = if at (board, x, y) = Taken player then 1 + run (x + dx, y + dy, dx, dy) else 0
  in 1 + run (column + dx, row + dy, dx, dy) + run (column - dx, row - dy, ~dx, ~dy) end

fun wins move = List.exists (fn direction => lineLength move direction >= 4) directions

fun worth (board, player) =
  Vector.foldli (fn (_, Empty, sum) => sum
                  | (i, Taken owner, sum) =>
                      let val weight = 4 - abs (i div rows - 3)
                      in if owner = player then sum + weight else sum - weight end)
    0 board

val visited = ref 0

fun search (board, player, 0, _, _) = worth (board, player)
  | search (board, player, depth, alpha, beta) =
      let
        fun best ([], alpha) = alpha
          | best (move :: rest, alpha) =
              let
                val () = visited := !visited + 1
                val score =
                  if wins (board, player, move) then 1000 + depth
                  else ~ (search (play (board, player, move), other player, depth - 1, ~beta, ~alpha))
              in
                if score >= beta then score else best (rest, Int.max (alpha, score))
              end
      in
        case moves board of [] => 0 | possible => best (possible, alpha)
      end

val () =
  List.app (fn opening =>
              let val board = play (Vector.tabulate (columns * rows, fn _ => Empty), Red, (opening, 0))
                  val score = search (board, Yellow, 11, ~10000, 10000)
              in print (Int.toString score ^ " " ^ Int.toString (!visited) ^ "\n") end)
    [0, 1, 2, 3]
