structure TimeLimit :
sig
  exception TimeOut
  val timeLimit : Time.time -> ('a -> 'b) -> 'a -> 'b
end =
struct
  structure Thread = MLton.Thread
  structure Signal = MLton.Signal
  exception TimeOut

  (* The earliest end of the calls that are under way. *)
  val deadline : Time.time option ref = ref NONE

  (* An alarm of no length is none, so one that is overdue gets the shortest. *)
  fun setAlarm time =
    let
      val shortest = Time.fromMicroseconds 1
      fun atLeast left = if Time.< (left, shortest) then shortest else left
      val wait = case time of SOME time => atLeast (Time.- (time, Time.now ())) | NONE => Time.zeroTime
    in
      deadline := time;
      MLton.Itimer.set (MLton.Itimer.Real, {interval = Time.zeroTime, value = wait})
    end

  (* The work has a thread of its own, so none of its handlers can catch TimeOut. *)
  fun timeLimit limit f argument =
    let
      val (outer, outerHandler) = (!deadline, Signal.getHandler Posix.Signal.alrm)
      val own = Time.+ (Time.now (), limit)
      val earliest = case outer of SOME time => if Time.< (time, own) then time else own | NONE => own

      fun resume (caller, outcome) =
        ( setAlarm NONE
        ; Signal.setHandler (Posix.Signal.alrm, outerHandler)
        ; setAlarm outer
        ; Thread.prepare (Thread.prepend (caller, outcome), ()) )

      fun expire caller _ = resume (caller, fn () => raise TimeOut)

      fun work caller () =
        let val outcome = let val value = f argument in fn () => value end handle error => fn () => raise error
        in Thread.switch (fn _ => resume (caller, outcome)) end
    in
      Thread.switch (fn caller =>
        ( Signal.setHandler (Posix.Signal.alrm, Signal.Handler.handler (expire caller))
        ; setAlarm (SOME earliest)
        ; Thread.prepare (Thread.new (work caller), ()) ))
    end
end
