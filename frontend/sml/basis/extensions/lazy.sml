signature LAZY =
sig
  type 'a susp
  (* Raised on forcing a suspension that is already being forced. *)
  exception BlackHole
  val delay : (unit -> 'a) -> 'a susp
  (* A suspension runs once, and remembers its result or its exception. *)
  val force : 'a susp -> 'a
end

structure Lazy : LAZY =
struct
  type 'a susp = 'a susp
  exception BlackHole = BlackHole
  val delay = _prim "Delay" : (unit -> 'a) -> 'a susp
  val force = _prim "Force" : 'a susp -> 'a
end
