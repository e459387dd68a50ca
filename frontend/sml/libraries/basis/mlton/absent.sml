signature MLTON_PROFILE =
sig
  structure Data :
  sig
    type t
    val equals : t * t -> bool
    val free : t -> unit
    val malloc : unit -> t
    val write : t * string -> unit
  end

  val isOn : bool
  val withData : Data.t * (unit -> 'a) -> 'a
end

(* As MLton's is in a program that is not profiled. *)
structure MLtonProfile :> MLTON_PROFILE =
struct
  structure Data =
  struct
    type t = unit ref
    fun equals (a : t, b) = a = b
    fun free _ = ()
    fun malloc () = ref ()
    fun write _ = ()
  end

  val isOn = false
  fun withData (_, action) = action ()
end

signature MLTON_WORLD =
sig
  datatype status = Clone | Original
  val load : string -> 'a
  val save : string -> status
  val saveThread : string * MLtonThread.Runnable.t -> unit
end

structure MLtonWorld : MLTON_WORLD =
struct
  datatype status = Clone | Original

  fun refuse name = raise Fail ("MLton.World." ^ name ^ ": Tertium cannot save or load a running program")

  fun load _ = refuse "load"
  fun save _ = refuse "save"
  fun saveThread _ = refuse "saveThread"
end
