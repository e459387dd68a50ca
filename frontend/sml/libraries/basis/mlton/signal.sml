signature MLTON_SIGNAL =
sig
  type t = Posix.Signal.signal
  type signal = t

  structure Handler :
  sig
    type t
    val default : t
    val handler : (MLtonThread.Runnable.t -> MLtonThread.Runnable.t) -> t
    val ignore : t
    val isDefault : t -> bool
    val isIgnore : t -> bool
    val simple : (unit -> unit) -> t
  end

  structure Mask :
  sig
    type t
    val all : t
    val allBut : signal list -> t
    val block : t -> unit
    val getBlocked : unit -> t
    val isMember : t * signal -> bool
    val none : t
    val setBlocked : t -> unit
    val some : signal list -> t
    val unblock : t -> unit
  end

  val getHandler : t -> Handler.t
  val handled : unit -> Mask.t
  val prof : t
  val restart : bool ref
  val setHandler : t * Handler.t -> unit
  val suspend : Mask.t -> unit
  val vtalrm : t
end

structure MLtonSignal :> MLTON_SIGNAL =
struct
  type t = Posix.Signal.signal
  type signal = t

  val vtalrm = Posix.Signal.fromWord 0w26
  val prof = Posix.Signal.fromWord 0w27
  val restart = Events.restart

  fun numberOf signal =
    let
      val number = SysWord.toIntX (Posix.Signal.toWord signal)
    in
      if 1 <= number andalso number <= Events.lastSignal then number
      else raise OS.SysErr (OS.errorMsg Posix.Error.inval, SOME Posix.Error.inval)
    end

  structure Handler =
  struct
    (* `listen` is kept here, so that a program that only ignores signals does not look for them. *)
    datatype t = Default | Ignore | Listener of int -> unit

    val default = Default
    val ignore = Ignore
    fun isDefault Default = true | isDefault _ = false
    fun isIgnore Ignore = true | isIgnore _ = false

    fun reacting reaction = Listener (fn number => Events.listen (number, reaction))
    fun simple action = reacting (Events.simply action)

    fun handler choose =
      let fun next thread = choose (MLtonThread.prepare (thread, ())) handle e => MLtonExn.topLevelHandler e
      in reacting (fn () => MLtonThread.atomicSwitch next) end
  end

  structure Mask =
  struct
    (* Signal 1 is the lowest bit. *)
    type t = int

    fun bit number = Bits.shiftLeft (1, number - 1)
    fun complement mask = Bits.xorb (mask, ~1)

    val none = 0
    val all = ~1
    fun some signals = foldl (fn (signal, mask) => Bits.orb (mask, bit (numberOf signal))) none signals
    fun allBut signals = complement (some signals)
    fun isMember (mask, signal) = Bits.andb (mask, some [signal]) <> 0

    val change = _foreign "signal_change_mask" : t * t -> t
    fun getBlocked () = change (none, none)
    fun block mask = ignore (change (mask, none))
    fun unblock mask = ignore (change (none, mask))
    fun setBlocked mask = ignore (change (mask, complement mask))
  end

  val listeners : Handler.t option array = Array.array (Events.lastSignal + 1, NONE)

  fun getHandler signal =
    case Array.sub (listeners, numberOf signal) of
      SOME listener => listener
    | NONE => if (_foreign "signal_is_ignored" : int -> bool) (numberOf signal) then Handler.Ignore else Handler.Default

  fun setHandler (signal, handler) =
    let
      val number = numberOf signal
      fun setAction kind = Runtime.check ((_foreign "signal_set_action" : int * int -> int) (number, kind))
      fun leaveToSystem kind = (setAction kind; Events.forget number; Array.update (listeners, number, NONE))
    in
      Critical.run (fn () =>
        case handler of
          Handler.Default => leaveToSystem 0
        | Handler.Ignore => leaveToSystem 1
        | Handler.Listener listen => (setAction 2; listen number; Array.update (listeners, number, SOME handler)))
    end

  fun handled () =
    let fun add (number, listener, mask) = if isSome listener then Bits.orb (mask, Mask.bit number) else mask
    in Array.foldli add Mask.none listeners end

  val suspend = _foreign "signal_suspend" : Mask.t -> unit
end

signature MLTON_ITIMER =
sig
  datatype t = Prof | Real | Virtual
  val set : t * {interval : Time.time, value : Time.time} -> unit
  val signal : t -> Posix.Signal.signal
end

structure MLtonItimer : MLTON_ITIMER =
struct
  datatype t = Prof | Real | Virtual

  fun set (timer, {interval, value}) =
    Runtime.check ((_foreign "signal_set_timer" : int * int * int -> int)
      (case timer of Real => 0 | Virtual => 1 | Prof => 2, Nanoseconds.fromTime value, Nanoseconds.fromTime interval))

  fun signal Prof = MLtonSignal.prof
    | signal Real = Posix.Signal.alrm
    | signal Virtual = MLtonSignal.vtalrm
end
