val random = Random.rand (3, 4)
fun below n = Random.randRange (0, n - 1) random
val sort = ListMergeSort.sort Int.>

(* A hash table with many collisions against an array. *)
val table : (int, int) HashTable.hash_table = HashTable.mkTable (fn k => Word.fromInt (k div 3), op=) (0, Empty)
val model = Array.array (90, NONE)
fun step _ =
  let val key = below 90
  in
    if below 4 = 0 then
      (holds "removal" (HashTable.findAndRemove table key = Array.sub (model, key)); Array.update (model, key, NONE))
    else (HashTable.insertWith op+ table (key, 1);
      Array.update (model, key, SOME (1 + getOpt (Array.sub (model, key), 0))))
  end
val () = app step (upTo 160)
val () = holds "contents" (List.all (fn key => HashTable.find table key = Array.sub (model, key)) (upTo 90))
val copy = HashTable.copy table
val () = HashTable.filter (fn n => n > 1) table
val () = holds "filter"
  (sort (HashTable.listItems table) = sort (List.filter (fn n => n > 1) (HashTable.listItems copy)))
val () = holds "numItems" (HashTable.numItems table = foldl op+ 0 (HashTable.bucketSizes table))
val () = raises "Empty" (fn () => HashTable.lookup table 90)

(* The order of SML/NJ, on which the output of many a program depends. *)
val numbers : int IntHashTable.hash_table = IntHashTable.mkTable (4, Empty)
val () = app (fn n => IntHashTable.insert numbers (n, n)) [1, 2, 33, 3, 65, 40]
val () = isInts "1 33 65 2 3 40" (IntHashTable.listItems numbers)
val () = isInts "40 3 2 1 33 65" (IntHashTable.fold op:: [] numbers)

structure Two = Hash2TableFn (structure Key1 = IntHashTable.Key structure Key2 = WordHashTable.Key)
val two : int Two.hash_table = Two.mkTable (1, Empty)
val () = app (Two.insert two) [(1, 0w1, 10), (2, 0w2, 20), (3, 0w3, 30), (1, 0w2, 40)]
val () = isInts "2 40 30 1" [Two.numItems two, Two.lookup2 two 0w2, Two.remove1 two 3, Two.numItems two]
val () = holds "both keys go" (not (Two.inDomain2 two 0w3 orelse Two.inDomain2 two 0w1 orelse Two.inDomain1 two 2))

structure H = HashSetFn (IntHashTable.Key)
val (odd, small) = (H.mkFromList [1, 3, 5, 3], H.mkFromList [1, 2, 3])
val () = isInts "1 2 3 5 1 3 5"
  (List.concat (map (fn f => sort (H.toList (f (odd, small)))) [H.union, H.intersection, H.difference]))
val () = holds "delete" (H.delete (odd, 5) andalso not (H.delete (odd, 5)) andalso H.isSubset (odd, small))

val () = holds "atoms" (Atom.same (Atom.atom "ab", Atom.atom' (Substring.substring ("cab", 1, 2))))
val () = is "85944171F73967E8" (Word64.toString (CharVector.foldl FNVHash.hashChar FNVHash.offsetBasis "foobar"))
structure K = KeywordFn
  (type token = string type pos = int fun ident (a, _, _) = Atom.toString a val keywords = [("if", fn _ => "IF")])
val () = is "IF x" (K.keyword ("if", 0, 0) ^ " " ^ K.keyword ("x", 0, 0))

val pairs = List.tabulate (60, fn i => (below 9, i))
val () = holds "stable" (ListMergeSort.sort (fn ((a, _), (b, _)) => a > b) pairs
                         = List.concat (map (fn key => List.filter (fn (k, _) => k = key) pairs) (upTo 9)))
val () = isInts "1 2 3" (ListMergeSort.uniqueSort Int.compare [3, 1, 3, 2, 1])
val () = isInts "11 21 12 22" (ListXProd.map op+ ([1, 2], [10, 20]))

fun sorts items =
  let val array = Array.fromList items
  in ArrayQSort.sort Int.compare array; holds "quicksort" (Array.foldr op:: [] array = sort items) end
val () = app sorts [[], [1], upTo 40, rev (upTo 40), map #1 pairs, List.tabulate (100, fn _ => below 1000)]

(* McIlroy's adversary decides the order as the sort asks, so as to make every pivot bad. *)
local
  val count = 600
  val (values, solid, candidate, comparisons) = (Array.array (count, count), ref 0, ref 0, ref 0)
  fun value i = Array.sub (values, i)
  fun compare (i, j) =
    ( comparisons := !comparisons + 1
    ; if value i = count andalso value j = count
      then (Array.update (values, if i = !candidate then i else j, !solid); solid := !solid + 1) else ()
    ; if value i = count then candidate := i else if value j = count then candidate := j else ()
    ; Int.compare (value i, value j) )
  val array = Array.fromList (upTo count)
in
  val () = ArrayQSort.sort compare array
  val () = holds "no quadratic case" (!comparisons < 50 * count andalso ArrayQSort.sorted compare array)
end

structure Numbers = MonoArrayFn (type elem = int)
structure Sort = ArrayQSortFn (Numbers)
structure Search = BSearchFn (Numbers)
val array = Numbers.fromList [50, 10, 30]
val () = Sort.sort Int.compare array
val () = holds "bsearch"
  (map (fn n => Search.bsearch Int.compare (n, array)) [10, 20, 50] = [SOME (0, 10), NONE, SOME (2, 50)])

val dynamic = DynamicArray.array (0, ~1)
val () = (DynamicArray.update (dynamic, 1, 1); DynamicArray.update (dynamic, 4, 4))
val () = isInts "~1 1 ~1 ~1 4 ~1" (DynamicArray.toList dynamic @ [DynamicArray.sub (dynamic, 99)])
val () = (DynamicArray.truncate (dynamic, 1); DynamicArray.update (dynamic, 2, 2))
val () = isInts "~1 2" (DynamicArray.toList (DynamicArray.subArray (dynamic, 1, 7)))
val () = raises "Subscript" (fn () => DynamicArray.sub (dynamic, ~1))

val queue : int Queue.queue = Queue.mkQueue ()
val () = (app (fn n => Queue.enqueue (queue, n)) [1, 2, 3, 4]; Queue.delete (queue, fn n => n = 3);
  Queue.enqueue (queue, 5))
val () = isInts "1 2 4 5 5 4 2" (Queue.dequeue queue :: Queue.foldr op:: [] queue @ Queue.foldl op:: [] queue)
val () = raises "Dequeue" (fn () => (Queue.clear queue; Queue.head queue))

val bits = BitArray.bits (10, [0, 1, 5, 9])
val () = is "223 1dc 88c 88" (String.concatWith " " (map BitArray.toString
           [bits, BitArray.notb bits, BitArray.<< (bits, 0w2), BitArray.>> (bits, 0w2)]))
val () = isInts "1" (BitArray.getBits (BitArray.andb (bits, valOf (BitArray.fromString "1a"), 20)))
val () = raises "Subscript" (fn () => BitArray.setBit (bits, 10))

val () = isInts "2 11 29 7" (map PrimeSizes.pick [0, 11, 24] @ [SimpleURef.!! (SimpleURef.uRef 7)])

val (a, b, c) = (URef.uRef 1, URef.uRef 2, URef.uRef 4)
val () = holds "unions" (URef.unify op+ (a, b) andalso not (URef.union (b, a)) andalso not (URef.equal (a, c)))
val () = isInts "3 4" [URef.!! a, (URef.link (b, c); URef.!! a)]

val holder = PropList.newHolder ()
val size = PropList.newProp (fn h => h, fn _ => 7)
val flag = PropList.newFlag (fn h => h)
val () = isInts "7 8" [#getFn size holder, (#setFn flag (holder, true); #setFn size (holder, 8); #getFn size holder)]
val () = holds "flags"
  (#getFn flag holder andalso (#clrFn size holder; #setFn flag (holder, false); not (PropList.hasProps holder)))
val () = done ()
