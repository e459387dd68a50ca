signature MLTON_CONT =
sig
  type 'a t
  val callcc : ('a t -> 'a) -> 'a
  val isolate : ('a -> unit) -> 'a t
  val prepend : 'a t * ('b -> 'a) -> 'b t
  val throw : 'a t * 'a -> 'b
  val throw' : 'a t * (unit -> 'a) -> 'b
end

structure MLtonCont :> MLTON_CONT =
struct
  (* It evaluates its argument in the continuation, and never returns. *)
  type 'a t = (unit -> 'a) -> unit

  fun callcc f = EmptyContext.callcc (fn k => f (fn compute => EmptyContext.throw (k, compute)))
  fun isolate f compute = EmptyContext.call (fn () => f (compute ()))
  fun prepend (k : 'a t, f) compute = k (fn () => f (compute ()))
  fun throw' (k : 'a t, compute) = (k compute; (_prim "Unreachable" : unit -> 'b) ())
  fun throw (k, value) = throw' (k, fn () => value)
end

signature MLTON_THREAD =
sig
  structure AtomicState : sig datatype t = NonAtomic | Atomic of int end
  val atomically : (unit -> 'a) -> 'a
  val atomicBegin : unit -> unit
  val atomicEnd : unit -> unit
  val atomicState : unit -> AtomicState.t

  structure Runnable : sig type t end
  type 'a t
  val atomicSwitch : ('a t -> Runnable.t) -> 'a
  val new : ('a -> unit) -> 'a t
  val prepend : 'a t * ('b -> 'a) -> 'b t
  val prepare : 'a t * 'a -> Runnable.t
  val switch : ('a t -> Runnable.t) -> 'a
end

(* A thread is a continuation that may be used once. It is resumed in a critical section, which it ends. *)
structure MLtonThread :> MLTON_THREAD =
struct
  structure AtomicState = struct datatype t = NonAtomic | Atomic of int end

  val atomically = Critical.run
  val atomicBegin = Critical.enter
  fun atomicEnd () =
    if !Critical.depth = 0 then raise Fail "Thread.atomicEnd outside a critical section" else Critical.leave ()
  fun atomicState () = if !Critical.depth = 0 then AtomicState.NonAtomic else AtomicState.Atomic (!Critical.depth)

  type 'a t = 'a MLtonCont.t option ref
  structure Runnable = struct type t = unit t end

  fun useUp (thread : 'a t) =
    case !thread of
      SOME k => (thread := NONE; k)
    | NONE => raise Fail "the thread has been used already"

  fun new f = ref (SOME (MLtonCont.isolate (fn x => (f x; raise Fail "a thread ended without a switch"))))
  fun prepend (thread, f) = ref (SOME (MLtonCont.prepend (useUp thread, f)))
  fun prepare (thread, x) = prepend (thread, fn () => x)

  fun atomicSwitch choose =
    MLtonCont.callcc (fn k =>
      MLtonCont.throw' (useUp (choose (ref (SOME k))) handle e => (Critical.leave (); raise e), Critical.leave))

  fun switch choose = (Critical.enter (); atomicSwitch choose)
end
