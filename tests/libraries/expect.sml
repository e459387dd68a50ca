(* Each check is silent unless it fails, and `done` counts those that have passed. *)
val passed = ref 0
fun holds what ok = if ok then passed := !passed + 1 else print ("failed: " ^ what ^ "\n")
fun is want got = holds (String.toString got ^ " is not " ^ String.toString want) (want = got)
fun isInts want got = is want (String.concatWith " " (map Int.toString got))
fun raises name f = is name ((ignore (f ()); "no exception") handle e => exnName e)
fun done () = print (Int.toString (!passed) ^ " passed\n")
fun upTo n = List.tabulate (n, fn i => i)
