(* callcc: cooperative threads and synchronous channels, in a ring and in a pipeline that sifts primes. *)
structure Cont = SMLofNJ.Cont

structure Queue =
struct
  type 'a t = {front : 'a list ref, back : 'a list ref}

  fun new () : 'a t = {front = ref [], back = ref []}
  fun push ({back, ...} : 'a t, x) = back := x :: !back

  fun pop (queue as {front, back} : 'a t) =
    case (!front, !back) of
      (x :: rest, _) => (front := rest; SOME x)
    | ([], []) => NONE
    | ([], waiting) => (front := rev waiting; back := []; pop queue)
end

structure Thread =
struct
  val ready : unit Cont.cont Queue.t = Queue.new ()

  fun dispatch () = case Queue.pop ready of SOME k => Cont.throw k () | NONE => raise Fail "deadlock"
  fun spawn body = Cont.callcc (fn parent => (Queue.push (ready, parent); body () : unit; dispatch ()))
end

structure Channel =
struct
  type 'a t = {senders : ('a * unit Cont.cont) Queue.t, receivers : 'a Cont.cont Queue.t}

  fun new () : 'a t = {senders = Queue.new (), receivers = Queue.new ()}

  fun send ({senders, receivers} : 'a t, x) =
    Cont.callcc (fn k =>
      case Queue.pop receivers of
        SOME receiver => (Queue.push (Thread.ready, k); Cont.throw receiver x)
      | NONE => (Queue.push (senders, (x, k)); Thread.dispatch ()))

  fun receive ({senders, receivers} : 'a t) =
    case Queue.pop senders of
      SOME (x, sender) => (Queue.push (Thread.ready, sender); x)
    | NONE => Cont.callcc (fn k => (Queue.push (receivers, k); Thread.dispatch ()))
end

(* A thread that passes on what `f` makes of each message. *)
fun stage f input =
  let
    val output = Channel.new ()
    fun loop () = (Option.app (fn y => Channel.send (output, y)) (f (Channel.receive input)); loop ())
  in
    Thread.spawn loop; output
  end

fun ring (threads, laps) =
  let
    val first = Channel.new ()
    fun link (i, input) = stage (fn n => SOME (n + i mod 3)) input
    val last = foldl link first (List.tabulate (threads, fn i => i))
    fun lap (0, token) = token
      | lap (n, token) = (Channel.send (first, token); lap (n - 1, Channel.receive last))
  in
    lap (laps, 0)
  end

fun prime index =
  let
    val numbers = Channel.new ()
    fun count n = (Channel.send (numbers, n); count (n + 1))
    fun sift (i, input) =
      let val p = Channel.receive input
      in if i = index then p else sift (i + 1, stage (Option.filter (fn n => n mod p <> 0)) input) end
  in
    Thread.spawn (fn () => count 2); sift (1, numbers)
  end

val () = print (Int.toString (ring (100, 30000)) ^ "\n")
val () = print (Int.toString (prime 1500) ^ "\n")
