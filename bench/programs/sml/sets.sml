(* References: union-find with ranks and path compression, which builds random mazes by Kruskal's method. *)
datatype 'a node = Root of {rank : int, value : 'a} | Link of 'a node ref

fun new value = ref (Root {rank = 0, value = value})

fun find set =
  case !set of
    Root _ => set
  | Link parent => let val root = find parent in if root = parent then () else set := Link root; root end

fun contents set = case !(find set) of Root root => root | Link _ => raise Fail "no root"

fun union combine (a, b) =
  let val (a, b) = (find a, find b)
  in
    a <> b andalso
    let
      val ({rank = left, value = x}, {rank = right, value = y}) = (contents a, contents b)
      val (low, high) = if left < right then (a, b) else (b, a)
    in
      low := Link high;
      high := Root {rank = if left = right then left + 1 else Int.max (left, right), value = combine (x, y)};
      true
    end
  end

val seed = ref 1
fun random bound = (seed := (!seed * 1021 + 12347) mod 1048573; !seed mod bound)

fun maze side =
  let
    val rooms = Vector.tabulate (side * side, fn _ => new 1)
    fun room (x, y) = Vector.sub (rooms, y * side + x)
    fun dig (0, opened) = opened
      | dig (tries, opened) =
          let
            val (x, y) = (random (side - 1), random (side - 1))
            val next = if random 2 = 0 then (x + 1, y) else (x, y + 1)
          in
            dig (tries - 1, if union op + (room (x, y), room next) then opened + 1 else opened)
          end
    val opened = dig (3 * side * side, 0)
  in
    opened + Vector.foldl (fn (set, most) => Int.max (most, #value (contents set))) 0 rooms
  end

val () = print (Int.toString (foldl op + 0 (List.tabulate (30, fn i => maze (100 + 3 * i)))) ^ "\n")
