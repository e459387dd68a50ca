(* Weight-balanced trees, after Adams (1993), with the ratios that Hirai and Yamamoto (2011) prove right. Here is all
   that needs no comparison of keys. Every traversal goes from the least key to the greatest. *)
structure Tree =
struct
  datatype ('k, 'v) tree = Leaf | Node of int * ('k, 'v) tree * 'k * 'v * ('k, 'v) tree

  fun size Leaf = 0
    | size (Node (count, _, _, _, _)) = count

  fun isEmpty Leaf = true
    | isEmpty _ = false

  fun node (left, key, value, right) = Node (size left + size right + 1, left, key, value, right)
  fun singleton (key, value) = Node (1, Leaf, key, value, Leaf)

  fun outweighs (heavy, light) = size heavy + 1 > 3 * (size light + 1)
  fun needsOneTurn (inner, outer) = size inner + 1 < 2 * (size outer + 1)

  fun turnLeft (left, key, value, Node (_, inner, k, v, outer)) =
        (case (needsOneTurn (inner, outer), inner) of
           (false, Node (_, a, middleKey, middleValue, b)) =>
             node (node (left, key, value, a), middleKey, middleValue, node (b, k, v, outer))
         | _ => node (node (left, key, value, inner), k, v, outer))
    | turnLeft parts = node parts

  fun turnRight (Node (_, outer, k, v, inner), key, value, right) =
        (case (needsOneTurn (inner, outer), inner) of
           (false, Node (_, a, middleKey, middleValue, b)) =>
             node (node (outer, k, v, a), middleKey, middleValue, node (b, key, value, right))
         | _ => node (outer, k, v, node (inner, key, value, right)))
    | turnRight parts = node parts

  (* A node whose sides were in balance before one of them changed a little. *)
  fun balance (parts as (left, _, _, right)) =
    if outweighs (right, left) then turnLeft parts
    else if outweighs (left, right) then turnRight parts
    else node parts

  (* A node whose sides have any sizes. *)
  fun join (parts as (left, key, value, right)) =
    case (outweighs (left, right), left, outweighs (right, left), right) of
      (true, Node (_, a, k, v, b), _, _) => balance (a, k, v, join (b, key, value, right))
    | (_, _, true, Node (_, a, k, v, b)) => balance (join (left, key, value, a), k, v, b)
    | _ => node parts

  fun least Leaf = NONE
    | least (Node (_, Leaf, key, value, _)) = SOME (key, value)
    | least (Node (_, left, _, _, _)) = least left

  fun greatest Leaf = NONE
    | greatest (Node (_, _, key, value, Leaf)) = SOME (key, value)
    | greatest (Node (_, _, _, _, right)) = greatest right

  fun withoutLeast Leaf = Leaf
    | withoutLeast (Node (_, Leaf, _, _, right)) = right
    | withoutLeast (Node (_, left, key, value, right)) = balance (withoutLeast left, key, value, right)

  fun append (left, right) =
    case least right of
      NONE => left
    | SOME (key, value) => join (left, key, value, withoutLeast right)

  fun joinOption (left, key, SOME value, right) = join (left, key, value, right)
    | joinOption (left, _, NONE, right) = append (left, right)

  fun foldli f start tree =
    let
      fun fold (Leaf, result) = result
        | fold (Node (_, left, key, value, right), result) = fold (right, f (key, value, fold (left, result)))
    in
      fold (tree, start)
    end

  fun foldri f start tree =
    let
      fun fold (Leaf, result) = result
        | fold (Node (_, left, key, value, right), result) = fold (left, f (key, value, fold (right, result)))
    in
      fold (tree, start)
    end

  fun mapi f tree =
    let
      fun walk Leaf = Leaf
        | walk (Node (count, left, key, value, right)) = Node (count, walk left, key, f (key, value), walk right)
    in
      walk tree
    end

  fun mapPartiali f tree =
    let
      fun walk Leaf = Leaf
        | walk (Node (_, left, key, value, right)) = joinOption (walk left, key, f (key, value), walk right)
    in
      walk tree
    end

  fun findi wanted tree =
    let
      fun search Leaf = NONE
        | search (Node (_, left, key, value, right)) =
            case search left of
              NONE => if wanted (key, value) then SOME (key, value) else search right
            | found => found
    in
      search tree
    end

  (* Lexicographic order, which looks no further than the first difference. *)
  fun collate compare (one, other) =
    let
      fun descend (Leaf, above) = above
        | descend (Node (_, left, key, value, right), above) = descend (left, (key, value, right) :: above)
      fun loop ([], []) = EQUAL
        | loop ([], _) = LESS
        | loop (_, []) = GREATER
        | loop ((key, value, right) :: above, (key', value', right') :: above') =
            case compare ((key, value), (key', value')) of
              EQUAL => loop (descend (right, above), descend (right', above'))
            | order => order
    in
      loop (descend (one, []), descend (other, []))
    end
end
