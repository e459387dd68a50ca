signature TIMER =
sig
  type cpu_timer
  type real_timer
  val startCPUTimer : unit -> cpu_timer
  val checkCPUTimes :
    cpu_timer -> {nongc : {usr : Time.time, sys : Time.time}, gc : {usr : Time.time, sys : Time.time}}
  val checkCPUTimer : cpu_timer -> {usr : Time.time, sys : Time.time}
  val checkGCTime : cpu_timer -> Time.time
  val totalCPUTimer : unit -> cpu_timer
  val startRealTimer : unit -> real_timer
  val checkRealTimer : real_timer -> Time.time
  val totalRealTimer : unit -> real_timer
end

(* A timer is what the clocks read when it started, in nanoseconds since the program did. *)
structure Timer :> TIMER =
struct
  type cpu_timer = {user : int, system : int, collecting : int}
  type real_timer = int

  val userTime = _foreign "time_user" : unit -> int
  val systemTime = _foreign "time_system" : unit -> int
  val collectingTime = _foreign "time_collecting" : unit -> int
  val elapsedTime = _foreign "time_elapsed" : unit -> int

  fun startCPUTimer () = {user = userTime (), system = systemTime (), collecting = collectingTime ()}
  fun totalCPUTimer () = {user = 0, system = 0, collecting = 0}

  fun checkCPUTimer (start : cpu_timer) =
    {usr = Nanoseconds.toTime (userTime () - #user start), sys = Nanoseconds.toTime (systemTime () - #system start)}

  (* The collector's time is measured by the wall clock, and counted as user time. *)
  fun checkCPUTimes (start : cpu_timer) =
    let
      val user = userTime () - #user start
      val collecting = Int.min (user, collectingTime () - #collecting start)
    in
      {nongc = {usr = Nanoseconds.toTime (user - collecting), sys = Nanoseconds.toTime (systemTime () - #system start)},
       gc = {usr = Nanoseconds.toTime collecting, sys = Time.zeroTime}}
    end

  fun checkGCTime start = #usr (#gc (checkCPUTimes start))

  val startRealTimer = elapsedTime
  fun totalRealTimer () = 0
  fun checkRealTimer start = Nanoseconds.toTime (elapsedTime () - start)
end
