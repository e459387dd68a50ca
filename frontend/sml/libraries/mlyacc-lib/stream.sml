signature STREAM =
sig
  type 'a stream
  val streamify : (unit -> 'a) -> 'a stream
  val cons : 'a * 'a stream -> 'a stream
  val get : 'a stream -> 'a * 'a stream
end

(* Endless streams that remember what they have read, so that a parser can go back. *)
structure Stream :> STREAM =
struct
  datatype 'a cell = Unread of unit -> 'a | Read of 'a * 'a stream
  withtype 'a stream = 'a cell ref

  fun streamify next = ref (Unread next)
  fun cons (item, rest) = ref (Read (item, rest))

  fun get (ref (Read first)) = first
    | get (stream as ref (unread as Unread next)) =
        let
          val first = (next (), ref unread)
        in
          stream := Read first;
          first
        end
end
