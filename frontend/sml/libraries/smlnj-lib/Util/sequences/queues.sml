signature FIFO =
sig
  type 'a fifo
  exception Dequeue
  val empty : 'a fifo
  val isEmpty : 'a fifo -> bool
  val enqueue : 'a fifo * 'a -> 'a fifo
  val dequeue : 'a fifo -> 'a fifo * 'a
  val next : 'a fifo -> ('a * 'a fifo) option
  val delete : 'a fifo * ('a -> bool) -> 'a fifo
  val head : 'a fifo -> 'a
  val peek : 'a fifo -> 'a option
  val length : 'a fifo -> int
  val contents : 'a fifo -> 'a list
  val app : ('a -> unit) -> 'a fifo -> unit
  val map : ('a -> 'b) -> 'a fifo -> 'b fifo
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a fifo -> 'b
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a fifo -> 'b
end

structure Fifo :> FIFO =
struct
  (* The front, and the rear in reverse. The front is empty only if the rear is. *)
  type 'a fifo = 'a list * 'a list
  exception Dequeue

  val empty = ([], [])
  fun isEmpty (front, _) = null front

  fun enqueue (([], _), item) = ([item], [])
    | enqueue ((front, rear), item) = (front, item :: rear)

  fun next ([], _) = NONE
    | next ([item], rear) = SOME (item, (rev rear, []))
    | next (item :: front, rear) = SOME (item, (front, rear))

  fun dequeue queue = case next queue of SOME (item, rest) => (rest, item) | NONE => raise Dequeue
  fun peek (front, _) = case front of item :: _ => SOME item | [] => NONE
  fun head queue = case peek queue of SOME item => item | NONE => raise Dequeue

  fun length (front, rear) = List.length front + List.length rear
  fun contents (front, rear) = front @ rev rear
  fun delete (queue, unwanted) = (List.filter (not o unwanted) (contents queue), [])
  fun app f queue = List.app f (contents queue)
  fun map f queue = (List.map f (contents queue), [])
  fun foldl f start (front, rear) = List.foldr f (List.foldl f start front) rear
  fun foldr f start (front, rear) = List.foldr f (List.foldl f start rear) front
end

signature QUEUE =
sig
  type 'a queue
  exception Dequeue
  val mkQueue : unit -> 'a queue
  val clear : 'a queue -> unit
  val isEmpty : 'a queue -> bool
  val enqueue : 'a queue * 'a -> unit
  val dequeue : 'a queue -> 'a
  val next : 'a queue -> 'a option
  val delete : 'a queue * ('a -> bool) -> unit
  val head : 'a queue -> 'a
  val peek : 'a queue -> 'a option
  val length : 'a queue -> int
  val contents : 'a queue -> 'a list
  val app : ('a -> unit) -> 'a queue -> unit
  val map : ('a -> 'b) -> 'a queue -> 'b queue
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a queue -> 'b
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a queue -> 'b
end

structure Queue :> QUEUE =
struct
  type 'a queue = 'a Fifo.fifo ref
  exception Dequeue = Fifo.Dequeue

  fun mkQueue () = ref Fifo.empty
  fun clear queue = queue := Fifo.empty
  fun isEmpty queue = Fifo.isEmpty (!queue)
  fun enqueue (queue, item) = queue := Fifo.enqueue (!queue, item)
  fun next queue = Option.map (fn (item, rest) => (queue := rest; item)) (Fifo.next (!queue))
  fun dequeue queue = case next queue of SOME item => item | NONE => raise Dequeue
  fun delete (queue, unwanted) = queue := Fifo.delete (!queue, unwanted)
  fun head queue = Fifo.head (!queue)
  fun peek queue = Fifo.peek (!queue)
  fun length queue = Fifo.length (!queue)
  fun contents queue = Fifo.contents (!queue)
  fun app f queue = Fifo.app f (!queue)
  fun map f queue = ref (Fifo.map f (!queue))
  fun foldl f start queue = Fifo.foldl f start (!queue)
  fun foldr f start queue = Fifo.foldr f start (!queue)
end
