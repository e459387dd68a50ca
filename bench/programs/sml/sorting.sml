(* Polymorphic higher-order code: three sorts, each used at several types and orders. *)
fun mergeSort compare items =
  let
    fun merge ([], ys, done) = List.revAppend (done, ys)
      | merge (xs, [], done) = List.revAppend (done, xs)
      | merge (x :: xs, y :: ys, done) =
          if compare (x, y) = GREATER then merge (x :: xs, ys, y :: done) else merge (xs, y :: ys, x :: done)
    fun pairs (a :: b :: rest) = merge (a, b, []) :: pairs rest
      | pairs short = short
    fun all [] = []
      | all [sorted] = sorted
      | all runs = all (pairs runs)
  in
    all (map (fn x => [x]) items)
  end

fun swap (array, i, j) =
  let val x = Array.sub (array, i)
  in Array.update (array, i, Array.sub (array, j)); Array.update (array, j, x) end

fun quickSort compare array =
  let
    fun sort (low, high) =
      if low >= high then ()
      else
        let
          val pivot = Array.sub (array, (low + high) div 2)
          fun up i = if compare (Array.sub (array, i), pivot) = LESS then up (i + 1) else i
          fun down j = if compare (Array.sub (array, j), pivot) = GREATER then down (j - 1) else j
          fun split (i, j) =
            let val (i, j) = (up i, down j)
            in if i >= j then j else (swap (array, i, j); split (i + 1, j - 1)) end
          val middle = split (low, high)
        in
          sort (low, middle); sort (middle + 1, high)
        end
  in
    sort (0, Array.length array - 1)
  end

fun heapSort compare array =
  let
    fun less (i, j) = compare (Array.sub (array, i), Array.sub (array, j)) = LESS
    fun sink (i, size) =
      let
        val left = 2 * i + 1
        val child = if left + 1 < size andalso less (left, left + 1) then left + 1 else left
      in
        if child < size andalso less (i, child) then (swap (array, i, child); sink (child, size)) else ()
      end
    fun downFrom i f = if i < 0 then () else (f i; downFrom (i - 1) f)
    val size = Array.length array
  in
    downFrom (size div 2) (fn i => sink (i, size));
    downFrom (size - 1) (fn last => (swap (array, 0, last); sink (0, last)))
  end

fun inPlace sort compare items =
  let val array = Array.fromList items in sort compare array; Array.foldr op:: [] array end

fun median compare items =
  let
    val sorted = mergeSort compare items
    fun agrees other = ListPair.allEq (fn pair => compare pair = EQUAL) (sorted, other)
  in
    if agrees (inPlace quickSort compare items) andalso agrees (inPlace heapSort compare items)
    then List.nth (sorted, length sorted div 2)
    else raise Fail "the sorts differ"
  end

fun by key compare (a, b) = compare (key a, key b)
fun descending compare (a, b) = compare (b, a)

val seed = ref 11
fun random _ = (seed := (!seed * 1021 + 1) mod 1000003; !seed)

fun round () =
  let
    val numbers = List.tabulate (20000, random)
    val people = map (fn n => {name = "p" ^ Int.toString n, age = n mod 90}) numbers
  in
    print (String.concatWith " "
      [ Int.toString (median Int.compare numbers)
      , Int.toString (floor (median (descending Real.compare) (map (Math.sqrt o real) numbers)))
      , #name (median (by #name String.compare) people)
      , Int.toString (#age (median (by #age Int.compare) people)) ] ^ "\n")
  end

val () = app round [(), ()]
