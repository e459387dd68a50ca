structure Weak = MLton.Weak and Finalizable = MLton.Finalizable

(* Small arrays move, and large ones are marked. *)
val strong = Array.tabulate (6, fn n => SOME (Array.array (if n < 3 then 2 else 20000, n)))
val weak = Vector.tabulate (6, fn n => Weak.new (valOf (Array.sub (strong, n))))
fun shown holder = case Weak.get holder of SOME items => Int.toString (Array.sub (items, 0)) | NONE => "-"
fun survivors () = concat (map shown (Vector.foldr op:: [] weak))
fun drop indices = (app (fn n => Array.update (strong, n, NONE)) indices; MLton.GC.collect ())

val () = (drop [0, 3]; is "young objects" "-12-45" (survivors ()))
val () = (drop []; drop [1, 4]; is "old objects" "--2--5" (survivors ()))
val () = holds "the same object" (Weak.get (Vector.sub (weak, 2)) = Array.sub (strong, 2))
val () = holds "a number is no object" (Weak.get (Weak.new 13) = NONE)

val suspension = Lazy.delay (fn () => List.tabulate (3, fn n => n))
val toSuspension = Weak.new suspension
val () = (ignore (Lazy.force suspension); MLton.GC.collect ())
val () = holds "a forced suspension" (Option.map Lazy.force (Weak.get toSuspension) = SOME (Lazy.force suspension))

val finalized = ref ""
fun named name =
  let val container = Finalizable.new name
  in Finalizable.addFinalizer (container, fn name => finalized := !finalized ^ name); container end
fun afterCollection () = (MLton.GC.collect (); !finalized)

fun scope () =
  (Finalizable.withValue (named "a", fn _ => is "in use" "" (afterCollection ()));
   is "after its use" "a" (afterCollection ());
   Finalizable.finalizeBefore (named "b", named "c");
   is "the first of two" "ab" (afterCollection ());
   is "the second" "abc" (afterCollection ()))
val () = scope ()

(* No collection is asked for here. *)
fun await () = if String.isSuffix "d" (!finalized) then () else (ignore (OS.FileSys.getDir ()); await ())
val () = (ignore (named "d"); await ())

val earlier = MLton.GC.Statistics.numCopyingGCs ()
val () = (MLton.GC.pack (); holds "statistics" (MLton.GC.Statistics.numCopyingGCs () > earlier))
val () = holds "live bytes" (MLton.GC.Statistics.lastBytesLive () >= MLton.size strong)

val () = Finalizable.addFinalizer (Finalizable.new "done\n", print)
