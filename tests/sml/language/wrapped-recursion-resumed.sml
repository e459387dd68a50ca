(* A list whose making is resumed twice gives two lists, and the first stays as it was. *)
val saved : int SMLofNJ.Cont.cont option ref = ref NONE
val results : int list list ref = ref []
fun mark 2 = SMLofNJ.Cont.callcc (fn k => (saved := SOME k; 2))
  | mark n = n
fun marked (i, n) = if i > n then [] else mark i :: marked (i + 1, n)
fun main () =
  let val items = marked (1, 4)
  in
    results := items :: !results;
    if length (!results) < 3 then SMLofNJ.Cont.throw (valOf (!saved)) (10 * length (!results)) else ()
  end
val () = main ()
val () = app (fn items => print (String.concatWith " " (map Int.toString items) ^ "\n")) (!results)
