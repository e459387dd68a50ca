signature PRIORITY =
sig
  type priority
  val compare : priority * priority -> order
  type item
  val priority : item -> priority
end

signature MONO_PRIORITYQ =
sig
  type item
  type queue
  val empty : queue
  val singleton : item -> queue
  val fromList : item list -> queue
  val insert : item * queue -> queue
  (* The greatest priority comes first. *)
  val remove : queue -> item * queue
  val next : queue -> (item * queue) option
  val findAndRemove : queue * (item -> bool) -> (item * queue) option
  val delete : queue * (item -> bool) -> queue
  val merge : queue * queue -> queue
  val numItems : queue -> int
  val isEmpty : queue -> bool
end

(* Heaps that are leftist by weight: the right side of a node is never the larger. *)
functor LeftPriorityQFn (P : PRIORITY) :> MONO_PRIORITYQ where type item = P.item =
struct
  type item = P.item
  datatype queue = Nothing | Heap of int * item * queue * queue

  val empty = Nothing
  fun singleton item = Heap (1, item, Nothing, Nothing)

  fun numItems Nothing = 0
    | numItems (Heap (count, _, _, _)) = count

  fun isEmpty queue = numItems queue = 0

  fun heap (item, a, b) =
    let val count = numItems a + numItems b + 1
    in if numItems a >= numItems b then Heap (count, item, a, b) else Heap (count, item, b, a) end

  fun merge (Nothing, queue) = queue
    | merge (queue, Nothing) = queue
    | merge (one as Heap (_, x, left, right), other as Heap (_, y, left', right')) =
        if P.compare (P.priority x, P.priority y) = GREATER then heap (x, left, merge (right, other))
        else heap (y, left', merge (one, right'))

  fun insert (item, queue) = merge (singleton item, queue)

  (* Merging in pairs takes linear time. *)
  fun fromList items =
    let
      fun rounds ([], []) = Nothing
        | rounds ([queue], []) = queue
        | rounds (a :: b :: rest, merged) = rounds (rest, merge (a, b) :: merged)
        | rounds (rest, merged) = rounds (rest @ merged, [])
    in
      rounds (map singleton items, [])
    end

  fun next Nothing = NONE
    | next (Heap (_, item, left, right)) = SOME (item, merge (left, right))

  fun remove queue = case next queue of SOME found => found | NONE => raise Empty

  fun findAndRemove (queue, wanted) =
    let
      fun search (queue, passed) =
        case next queue of
          NONE => NONE
        | SOME (item, rest) =>
            if wanted item then SOME (item, merge (fromList passed, rest)) else search (rest, item :: passed)
    in
      search (queue, [])
    end

  fun delete (Nothing, _) = Nothing
    | delete (Heap (_, item, left, right), unwanted) =
        let val (left, right) = (delete (left, unwanted), delete (right, unwanted))
        in if unwanted item then merge (left, right) else heap (item, left, right) end
end
