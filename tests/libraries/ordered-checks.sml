structure M = IntRedBlackMap
structure S = IntBinarySet
val random = Random.rand (1, 2)
fun below n = Random.randRange (0, n - 1) random

(* Sets of numbers below 24 against their predicates. *)
fun those wanted = List.filter wanted (upTo 24)
fun isIn items x = List.exists (fn y => x = y) items
fun agrees what (set, wanted) = holds what (S.toList set = those wanted andalso S.numItems set = length (those wanted))
structure I = IntervalSetFn (
  type point = int
  val compare = Int.compare
  val (minPt, maxPt) = (0, 23)
  fun succ n = Int.min (n + 1, maxPt)
  fun pred n = Int.max (n - 1, minPt)
  fun isSucc (a, b) = a + 1 = b)

fun trial round =
  let
    val (xs, ys) = (List.tabulate (2 * round, fn _ => below 24), List.tabulate (below 30, fn _ => below 24))
    val (a, b, inA, inB) = (S.fromList xs, S.fromList ys, isIn xs, isIn ys)
    val (i, j) = (I.fromList xs, foldl I.add' I.empty ys)
  in
    agrees "union" (S.union (a, b), fn x => inA x orelse inB x);
    agrees "intersection" (S.intersection (a, b), fn x => inA x andalso inB x);
    agrees "difference" (S.difference (a, b), fn x => inA x andalso not (inB x));
    agrees "subtractList" (S.subtractList (a, ys), fn x => inA x andalso not (inB x));
    agrees "combineWith" (S.combineWith (fn (_, p, q) => p <> q) (a, b), fn x => inA x <> inB x);
    agrees "partition" (#2 (S.partition inB a), fn x => inA x andalso not (inB x));
    holds "compare" (S.compare (a, b) = List.collate Int.compare (those inA, those inB));
    holds "isSubset" (S.isSubset (a, b) = List.all inB xs andalso I.isSubset (i, j) = List.all inB xs);
    holds "disjoint" (S.disjoint (a, b) = not (List.exists inB xs));
    holds "intervals" (I.toList (I.union (i, j)) = S.toList (S.union (a, b)));
    holds "intersect" (I.toList (I.intersect (i, j)) = S.toList (S.intersection (a, b)));
    holds "complement" (I.toList (I.complement i) = those (not o inA))
  end
val () = app trial (upTo 12)
val () = holds "adjacent intervals join" (I.intervals (I.addInt (I.interval (1, 3), (4, 6))) = [(1, 6)])
val () = raises "Domain" (fn () => I.interval (2, 1))
val () = raises "Empty" (fn () => S.minItem S.empty)
val () = raises "NotFound" (fn () => S.delete (S.singleton 1, 2))

fun show m = String.concatWith " " (map (fn (k, v) => Int.toString k ^ v) (M.listItemsi m))
val one = foldl M.insert' M.empty [(3, "c"), (1, "a"), (2, "b")]
val other = foldl M.insert' M.empty [(4, "D"), (2, "B")]
val () = is "1a 2bx 3c" (show (M.insertWith op^ (one, 2, "x")))
val () = is "1a 2bB 3c 4D" (show (M.unionWith op^ (one, other)))
val () = is "2bB" (show (M.intersectWith op^ (one, other)))
val () = is "1a 3c 4D" (show (M.mergeWith (fn (a, NONE) => a | (NONE, b) => b | _ => NONE) (one, other)))
val () = is "1a 3c" (show (#1 (M.remove (one, 2))))
val () = is "abc cba" (M.foldr op^ "" one ^ " " ^ M.foldl op^ "" one)
val () = holds "extends" (M.extends op= (one, M.singleton (2, "b")) andalso not (M.extends op= (one, other)))
val () = holds "equiv" (M.equiv op= (one, M.map (fn v => v) one) andalso M.firsti one = SOME (1, "a"))
val () = raises "NotFound" (fn () => M.lookup (one, 4))

(* However a map was made, its depth is at most the logarithm of its size to the base 4/3. *)
val comparisons = ref 0
structure C = SplayMapFn (type ord_key = int fun compare pair = (comparisons := !comparisons + 1; Int.compare pair))
fun depth map = C.foldli (fn (k, _, most) => (comparisons := 0; C.lookup (map, k); Int.max (most, !comparisons))) 0 map
val ascending = foldl (fn (i, map) => C.insert (map, i, ())) C.empty (upTo 255)
val () = holds "after insertions" (depth ascending <= 19)
val () = holds "after a filter" (depth (C.filteri (fn (k, ()) => k < 3 orelse k > 194) ascending) <= 14)

structure Q = LeftPriorityQFn (type priority = int val compare = Int.compare type item = int fun priority n = n)
fun drain queue = case Q.next queue of SOME (item, rest) => item :: drain rest | NONE => []
val queue = Q.merge (Q.fromList [3, 9, 1, 4, 7], Q.insert (8, Q.singleton 2))
val () = isInts "9 8 7 4 3 2 1" (drain queue)
val () = isInts "8 4 2" (drain (Q.delete (queue, fn n => n mod 2 = 1)))
val () = isInts "4 9 8 7 3 2 1"
  (case Q.findAndRemove (queue, fn n => n < 5) of SOME (n, q) => n :: drain q | NONE => [])

structure G = GraphSCCFn (type ord_key = int val compare = Int.compare)
val follow = fn 1 => [2, 5] | 2 => [3] | 3 => [4] | 4 => [2] | 5 => [5] | 6 => [1, 7] | _ => []
fun component (G.SIMPLE node) = Int.toString node
  | component (G.RECURSIVE nodes) = ListFormat.listToString Int.toString nodes
val () = is "6 1 [2,3,4] [5] 7" (String.concatWith " " (map component (G.topOrder' {roots = [1, 6], follow = follow})))

local
  open SplayTree
  fun items SplayNil = []
    | items (SplayObj {left, value, right}) = items left @ value :: items right
  fun leaf n = SplayObj {left = SplayNil, value = n, right = SplayNil}
  fun seek (n, tree) =
    case splay (fn value => Int.compare (value, n), tree) of
      (order, tree as SplayObj {value, ...}) => (holds "splay" (order = EQUAL andalso value = n); tree)
    | (_, SplayNil) => SplayNil
in
  val () = isInts "0 1 2 3 4 5 6"
    (items (foldl seek (foldl (fn (n, t) => join (t, leaf n)) SplayNil (upTo 7)) [0, 6, 3, 1]))
end
val () = done ()
