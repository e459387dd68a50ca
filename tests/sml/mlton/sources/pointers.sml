structure Pointer = MLton.Pointer and Finalizable = MLton.Finalizable
val calloc = _import "calloc" : Word64.word * Word64.word -> Pointer.t;
val free = _import "free" : Pointer.t -> unit;

val memory = calloc (0w4, 0w8)
val () = Pointer.setInt16 (memory, 1, ~2)
val () = holds "signs" (Pointer.getInt8 (memory, 2) = ~2 andalso Pointer.getWord64 (memory, 0) = 0wxFFFE0000)
val () = Pointer.setReal32 (Pointer.add (memory, 0w16), ~1, 1.0)
val () = holds "a negative index" (Pointer.getWord32 (memory, 3) = 0wx3F800000)
val () = Pointer.setPointer (memory, 2, Pointer.add (memory, 0w5))
val () = holds "diff" (Pointer.diff (Pointer.getPointer (memory, 2), memory) = 0w5)

(* A finalizer that calls C must not start while another call is getting its arguments. *)
val measure = _import "strnlen" : string * Word64.word -> Word64.word;
val freed = ref 0
fun finalize block = (free block; freed := !freed + 1)
val () = Finalizable.addFinalizer (Finalizable.new memory, finalize)
val () =
  while !freed < 20 do
    (Finalizable.addFinalizer (Finalizable.new (calloc (0w1, 0w1)), finalize);
     holds "the call" (measure (CharVector.tabulate (1000, fn _ => #"x"), 0w700) = 0w700))
val () = print "done\n"
