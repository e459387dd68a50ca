signature MLTON_GC =
sig
  val collect : unit -> unit
  val pack : unit -> unit
  val setMessages : bool -> unit
  val setSummary : bool -> unit
  val unpack : unit -> unit

  structure Statistics :
  sig
    val bytesAllocated : unit -> IntInf.int
    val lastBytesLive : unit -> IntInf.int
    val numCopyingGCs : unit -> IntInf.int
    val numMarkCompactGCs : unit -> IntInf.int
    val numMinorGCs : unit -> IntInf.int
    val maxBytesLive : unit -> IntInf.int
  end
end

structure MLtonGC : MLTON_GC =
struct
  fun collect () =
    (_foreign "gc_touch" : char array -> unit) (Prim.newArray ((_foreign "gc_request" : unit -> int) ()))

  fun pack () = (collect (); (_foreign "gc_release_spare" : unit -> unit) ())

  (* The heap grows again by itself. *)
  fun unpack () = ()

  val setMessages = _foreign "gc_set_messages" : bool -> unit

  fun statistics () =
    let
      val fields = Prim.newArray 5
      fun field index = Limbs.fromInt (Prim.arrayAt (fields, index))
    in
      (_foreign "gc_statistics" : int array -> unit) fields;
      {allocated = field 0, live = field 1, mostLive = field 2, minor = field 3, major = field 4}
    end

  structure Statistics =
  struct
    fun bytesAllocated () = #allocated (statistics ())
    fun lastBytesLive () = #live (statistics ())
    fun maxBytesLive () = #mostLive (statistics ())
    fun numMinorGCs () = #minor (statistics ())
    fun numCopyingGCs () = #major (statistics ())
    fun numMarkCompactGCs () : IntInf.int = 0
  end

  fun printSummary () =
    let
      val {allocated, mostLive, minor, major, ...} = statistics ()
      fun line (name, count) = TextIO.output (TextIO.stdErr, concat [name, ": ", IntInf.toString count, "\n"])
    in
      app line [("minor collections", minor), ("major collections", major), ("total bytes allocated", allocated),
                ("max bytes live", mostLive)]
    end

  val wantsSummary : bool option ref = ref NONE

  fun setSummary wanted =
    (if isSome (!wantsSummary) then ()
     else OS.Process.atExit (fn () => if !wantsSummary = SOME true then printSummary () else ());
     wantsSummary := SOME wanted)
end

signature MLTON_WEAK =
sig
  type 'a t
  val get : 'a t -> 'a option
  val new : 'a -> 'a t
end

structure MLtonWeak :> sig include MLTON_WEAK val isAlive : 'a t -> bool end =
struct
  (* Only the runtime reads or writes it. *)
  type 'a t = 'a array

  fun new value =
    let val holder = Prim.newArray 1
    in (_foreign "weak_fill" : 'a t * 'a vector -> unit) (holder, Held.one value); holder end

  fun get holder =
    let
      val target = Prim.newArray 1
    in
      if (_foreign "weak_read" : 'a t * 'a array -> bool) (holder, target) then SOME (Prim.arrayAt (target, 0))
      else NONE
    end

  val isAlive = _foreign "weak_is_full" : 'a t -> bool
end

signature MLTON_FINALIZABLE =
sig
  type 'a t
  val addFinalizer : 'a t * ('a -> unit) -> unit
  val finalizeBefore : 'a t * 'b t -> unit
  val new : 'a -> 'a t
  val touch : 'a t -> unit
  val withValue : 'a t * ('a -> 'b) -> 'b
end

structure MLtonFinalizable :> MLTON_FINALIZABLE =
struct
  (* The finalizers run when the key has died. It is an array, which the optimiser never makes a static object. *)
  type key = char array
  type 'a t = {value : 'a, key : key, finalizers : ('a -> unit) list ref}

  val watched : (key MLtonWeak.t * (unit -> unit)) list ref = ref []
  val isListening = ref false

  (* Says whether there were any. *)
  fun finalizeDead () =
    let val (alive, dead) = List.partition (MLtonWeak.isAlive o #1) (!watched)
    in watched := alive; app (fn (_, finalize) => finalize ()) dead; not (null dead) end

  (* A finalizer may be all that holds another value. *)
  fun finalizeAtExit () =
    if not (null (!watched)) andalso Critical.run (fn () => (MLtonGC.collect (); finalizeDead ())) then finalizeAtExit ()
    else ()

  fun listen () =
    (isListening := true;
     Events.listen (Events.weakPointerEmptied, Events.simply (ignore o finalizeDead));
     OS.Process.atExit finalizeAtExit)

  fun new value =
    let
      val (key, finalizers) = (Prim.newArray 1, ref [])
      val entry = (MLtonWeak.new key, fn () => app (fn finalizer => finalizer value) (!finalizers))
    in
      if !isListening then () else listen ();
      watched := entry :: !watched;
      {value = value, key = key, finalizers = finalizers}
    end

  fun touch ({key, ...} : 'a t) = (_foreign "gc_touch" : key -> unit) key

  fun addFinalizer (container as {finalizers, ...} : 'a t, finalizer) =
    (finalizers := finalizer :: !finalizers; touch container)

  fun finalizeBefore (first, second) = addFinalizer (first, fn _ => touch second)

  fun withValue (container : 'a t, use) =
    (use (#value container) handle e => (touch container; raise e)) before touch container
end
