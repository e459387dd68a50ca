(* Maps through functors: shortest paths over a red-black map and a leftist heap. *)
signature ORDERED = sig type t val compare : t * t -> order end

functor RedBlackMap (Key : ORDERED) :>
sig
  type 'a t
  val empty : 'a t
  val insert : 'a t * Key.t * 'a -> 'a t
  val find : 'a t * Key.t -> 'a option
  val fold : (Key.t * 'a * 'b -> 'b) -> 'b -> 'a t -> 'b
end =
struct
  datatype colour = Red | Black
  datatype 'a t = Leaf | Node of colour * 'a t * (Key.t * 'a) * 'a t

  val empty = Leaf

  fun rotated (a, x, b, y, c, z, d) = Node (Red, Node (Black, a, x, b), y, Node (Black, c, z, d))

  fun balance (Black, Node (Red, Node (Red, a, x, b), y, c), z, d) = rotated (a, x, b, y, c, z, d)
    | balance (Black, Node (Red, a, x, Node (Red, b, y, c)), z, d) = rotated (a, x, b, y, c, z, d)
    | balance (Black, a, x, Node (Red, Node (Red, b, y, c), z, d)) = rotated (a, x, b, y, c, z, d)
    | balance (Black, a, x, Node (Red, b, y, Node (Red, c, z, d))) = rotated (a, x, b, y, c, z, d)
    | balance parts = Node parts

  fun insert (tree, key, value) =
    let
      fun into Leaf = Node (Red, Leaf, (key, value), Leaf)
        | into (Node (colour, left, item as (other, _), right)) =
            case Key.compare (key, other) of
              LESS => balance (colour, into left, item, right)
            | GREATER => balance (colour, left, item, into right)
            | EQUAL => Node (colour, left, (key, value), right)
    in
      case into tree of Node (_, left, item, right) => Node (Black, left, item, right) | Leaf => Leaf
    end

  fun find (Leaf, _) = NONE
    | find (Node (_, left, (other, value), right), key) =
        case Key.compare (key, other) of LESS => find (left, key) | GREATER => find (right, key) | EQUAL => SOME value

  fun fold _ total Leaf = total
    | fold f total (Node (_, left, (key, value), right)) = fold f (f (key, value, fold f total left)) right
end

functor LeftistHeap (Item : ORDERED) =
struct
  datatype t = Empty | Heap of int * Item.t * t * t

  fun rank Empty = 0
    | rank (Heap (r, _, _, _)) = r

  fun make (x, a, b) = if rank a >= rank b then Heap (rank b + 1, x, a, b) else Heap (rank a + 1, x, b, a)

  fun merge (Empty, h) = h
    | merge (h, Empty) = h
    | merge (g as Heap (_, x, a, b), h as Heap (_, y, c, d)) =
        if Item.compare (x, y) = GREATER then make (y, c, merge (g, d)) else make (x, a, merge (b, h))

  fun push (x, h) = merge (Heap (1, x, Empty, Empty), h)

  fun pop Empty = NONE
    | pop (Heap (_, x, a, b)) = SOME (x, merge (a, b))
end

functor Lexicographic (structure First : ORDERED structure Second : ORDERED) : ORDERED =
struct
  type t = First.t * Second.t
  fun compare ((a, b), (c, d)) = case First.compare (a, c) of EQUAL => Second.compare (b, d) | order => order
end

functor Dijkstra (Vertex : ORDERED) =
struct
  structure Distances = RedBlackMap (Vertex)
  structure Distance = struct type t = int val compare = Int.compare end
  structure Queue = LeftistHeap (Lexicographic (structure First = Distance structure Second = Vertex))

  fun from (start, edges) =
    let
      fun loop (settled, queue) =
        case Queue.pop queue of
          NONE => settled
        | SOME ((distance, vertex), queue) =>
            if isSome (Distances.find (settled, vertex)) then loop (settled, queue)
            else
              loop ( Distances.insert (settled, vertex, distance)
                   , foldl (fn ((next, cost), rest) => Queue.push ((distance + cost, next), rest))
                       queue (edges vertex) )
    in
      loop (Distances.empty, Queue.push ((0, start), Queue.Empty))
    end
end

structure Coordinate = struct type t = int val compare = Int.compare end
structure Grid = Dijkstra (Lexicographic (structure First = Coordinate structure Second = Coordinate))

val side = 120

fun neighbours terrain (x, y) =
  let
    fun inside (x, y) = 0 <= x andalso x < side andalso 0 <= y andalso y < side
    fun edge (place as (x, y)) = (place, 1 + (x * x + terrain * y + x * y) mod 9)
  in
    map edge (List.filter inside [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)])
  end

fun round terrain =
  Grid.Distances.fold (fn (_, d, total) => total + d) 0 (Grid.from ((terrain, terrain), neighbours terrain))

val () = print (Int.toString (foldl op+ 0 (List.tabulate (8, round))) ^ "\n")
