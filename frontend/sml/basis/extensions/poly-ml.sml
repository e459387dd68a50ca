structure PolyML :
sig
  (* These two go by the type that is known where they are named. What has a type variable there shows as "?". *)
  val makestring : 'a -> string
  val print : 'a -> 'a
  (* Sets how many items and levels the top level shows. At 0 it shows no bindings. *)
  val print_depth : int -> unit
end =
struct
  val makestring = _prim "MakeString" : 'a -> string
  val print = _prim "Print" : 'a -> 'a
  fun print_depth depth = (Echo.mostLevels := depth; Echo.mostItems := depth; Echo.isSilent := depth <= 0)
end
