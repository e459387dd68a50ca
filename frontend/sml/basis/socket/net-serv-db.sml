signature NET_SERV_DB =
sig
  type entry
  val name : entry -> string
  val aliases : entry -> string list
  val port : entry -> int
  val protocol : entry -> string
  val getByName : string * string option -> entry option
  val getByPort : int * string option -> entry option
end

structure NetServDB :> NET_SERV_DB =
struct
  type entry = {name : string, aliases : string list, port : int, protocol : string}

  val name : entry -> string = #name
  val aliases : entry -> string list = #aliases
  val port : entry -> int = #port
  val protocol : entry -> string = #protocol

  fun entry answer =
    case SystemCall.strings answer of
      name :: port :: protocol :: aliases =>
        SOME {name = name, aliases = aliases, port = SystemCall.numberIn port, protocol = protocol}
    | _ => NONE

  fun getByName (name, protocol) =
    entry ((_foreign "service_by_name" : string * bool * string -> int) (name, isSome protocol, getOpt (protocol, "")))

  fun getByPort (port, protocol) =
    entry ((_foreign "service_by_port" : int * bool * string -> int) (port, isSome protocol, getOpt (protocol, "")))
end
