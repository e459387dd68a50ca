signature SPLAY_TREE =
sig
  datatype 'a splay = SplayObj of {value : 'a, left : 'a splay, right : 'a splay} | SplayNil
  (* Brings to the root the value that the function finds EQUAL, or else a neighbour, and tells which. The function
     compares a value with the one that is sought. *)
  val splay : ('a -> order) * 'a splay -> order * 'a splay
  val join : 'a splay * 'a splay -> 'a splay
end

structure SplayTree : SPLAY_TREE =
struct
  datatype 'a splay = SplayObj of {value : 'a, left : 'a splay, right : 'a splay} | SplayNil

  fun node (left, value, right) = SplayObj {left = left, value = value, right = right}

  (* From the top down, after Sleator and Tarjan (1985). What has been passed is in `less` and `more`, nearest first. *)
  fun splay (_, SplayNil) = (GREATER, SplayNil)
    | splay (compare, SplayObj root) =
        let
          fun finish (order, {left, value, right}, less, more) =
            ( order,
              node ( foldl (fn ((outer, value), inner) => node (outer, value, inner)) left less,
                     value,
                     foldl (fn ((value, outer), inner) => node (inner, value, outer)) right more ) )

          fun enter (tree, less, more) = descend (compare (#value tree), tree, less, more)

          and descend (GREATER, {left = SplayObj child, value, right}, less, more) =
                (case (compare (#value child), #left child) of
                   (GREATER, SplayObj next) =>
                     enter (next, less, (#value child, node (#right child, value, right)) :: more)
                 | (order, _) => descend (order, child, less, (value, right) :: more))
            | descend (LESS, {left, value, right = SplayObj child}, less, more) =
                (case (compare (#value child), #right child) of
                   (LESS, SplayObj next) => enter (next, (node (left, value, #left child), #value child) :: less, more)
                 | (order, _) => descend (order, child, (left, value) :: less, more))
            | descend stopped = finish stopped
        in
          enter (root, [], [])
        end

  fun join (low, high) =
    case splay (fn _ => LESS, low) of
      (_, SplayObj {left, value, ...}) => node (left, value, high)
    | (_, SplayNil) => high
end
