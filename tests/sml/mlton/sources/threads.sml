structure Cont = MLton.Cont and Thread = MLton.Thread

val () = is "throw'" "Div" (Cont.callcc (fn k => Cont.throw' (k, fn () => raise Div) handle _ => "") handle Div => "Div")
val () = is "prepend" "7" (Cont.callcc (fn k => Cont.throw (Cont.prepend (k, Int.toString), 7)))

val ready : Thread.Runnable.t list ref = ref []
fun enqueue thread = ready := !ready @ [Thread.prepare (thread, ())]
fun next () = hd (!ready) before ready := tl (!ready)
fun yield () = Thread.switch (fn self => (enqueue self; next ()))
fun spawn work = enqueue (Thread.new (fn () => (work (); Thread.switch (fn _ => next ()))))

val trace = ref ""
fun worker name steps () = if steps = 0 then () else (trace := !trace ^ name; yield (); worker name (steps - 1) ())
val () = app spawn [worker "a" 3, worker "b" 1, fn () => (yield (); raise Div) handle Div => trace := !trace ^ "!"]
val () = while not (null (!ready)) do yield ()
val () = is "round robin" "aba!a" (!trace)

val () = is "prepend" "13" (Thread.switch (fn self => Thread.prepare (Thread.prepend (self, Int.toString), 13)))
val () = raises "a thread is used once" "Fail" (fn () => let val t = Thread.new ignore in enqueue t; enqueue t end)
val () = raises "an exception in a switch" "Div" (fn () => Thread.switch (fn _ => raise Div) : unit)
val () = holds "nesting" (Thread.atomically (fn () => Thread.atomically Thread.atomicState) = Thread.AtomicState.Atomic 2)
val () = holds "the sections have ended" (Thread.atomicState () = Thread.AtomicState.NonAtomic)
val () = raises "one end too many" "Fail" Thread.atomicEnd

val () = Cont.throw (Cont.isolate print, "done\n")
