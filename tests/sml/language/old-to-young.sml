(* Young values that only an old reference, array or thunk points to survive collections. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

fun churn 0 = 0 | churn n = Array.length (Array.array (60000, n)) + churn (n - 1)
val cell = ref [0]
val table = Array.array (3000, ("", 0.0, [0]))
val action = ref (fn () => 0)
datatype node = Node of {value : int, next : node option ref}
val head = ref NONE
fun append (last, n) = let val next = ref NONE in last := SOME (Node {value = n, next = next}); next end
fun values (ref NONE) = [] | values (ref (SOME (Node {value, next}))) = value :: values next
fun round (n, last) =
  let val previous = !action
  in
    churn 6;
    cell := n :: !cell;
    Array.update (table, n * 599, (Int.toString n, real n, [n, n]));
    Array.copyVec {src = vector [("c" ^ Int.toString n, 0.5, [~n])], dst = table, di = n * 599 + 1};
    action := (fn () => n + 10 * previous ());
    append (last, n)
  end
val _ = foldl round head [1, 2, 3, 4, 5]
val _ = churn 6
val () = ints (!action () :: !cell @ values head)
val () = Array.app (fn ("", _, _) => () | (s, x, l) => (print (s ^ " "); ints (floor x :: l))) table
