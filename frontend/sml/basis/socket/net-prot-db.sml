signature NET_PROT_DB =
sig
  type entry
  val name : entry -> string
  val aliases : entry -> string list
  val protocol : entry -> int
  val getByName : string -> entry option
  val getByNumber : int -> entry option
end

structure NetProtDB :> NET_PROT_DB =
struct
  type entry = {name : string, aliases : string list, protocol : int}

  val name : entry -> string = #name
  val aliases : entry -> string list = #aliases
  val protocol : entry -> int = #protocol

  fun entry answer =
    case SystemCall.strings answer of
      name :: number :: aliases => SOME {name = name, aliases = aliases, protocol = SystemCall.numberIn number}
    | _ => NONE

  fun getByName name = entry ((_foreign "protocol_by_name" : string -> int) name)
  fun getByNumber number = entry ((_foreign "protocol_by_number" : int -> int) number)
end
