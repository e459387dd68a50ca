structure EmptyContext =
struct
  val callcc = _prim "CallCc" : ('a cont -> 'a) -> 'a
  val throw = _prim "Throw" : 'a cont * (unit -> 'a) -> 'b

  (* Taken before the program starts, so it holds no handler and none of the program's data. *)
  val continuation : (unit -> unit) cont =
    callcc (fn start => (callcc (fn k => throw (start, fn () => k)) (); Exit.finish (); Exit.terminate 0))

  (* Calls the action in no context, and then ends the program. *)
  fun call action = throw (continuation, fn () => action)
end
