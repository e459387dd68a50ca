signature NET_HOST_DB =
sig
  eqtype in_addr
  eqtype addr_family
  type entry
  val name : entry -> string
  val aliases : entry -> string list
  val addrType : entry -> addr_family
  val addr : entry -> in_addr
  val addrs : entry -> in_addr list
  val getByName : string -> entry option
  val getByAddr : in_addr -> entry option
  val getHostName : unit -> string
  val toString : in_addr -> string
  val scan : (char, 'a) StringCvt.reader -> (in_addr, 'a) StringCvt.reader
  val fromString : string -> in_addr option
end

structure NetHostDB :> NET_HOST_DB =
struct
  open SystemCall

  type in_addr = int
  type addr_family = int
  type entry = {name : string, aliases : string list, addrs : in_addr list}

  val name : entry -> string = #name
  val aliases : entry -> string list = #aliases
  val addrs : entry -> in_addr list = #addrs
  fun addr entry = hd (addrs entry)
  fun addrType (_ : entry) = constant "AF_INET"

  fun entry answer =
    case strings answer of
      name :: addresses :: aliases =>
        SOME {name = name, aliases = aliases, addrs = map numberIn (String.tokens Ascii.isSpace addresses)}
    | _ => NONE

  fun getByName name = entry ((_foreign "host_by_name" : string -> int) name)
  fun getByAddr address = entry ((_foreign "host_by_address" : int -> int) address)
  fun getHostName () = List.nth (strings ((_foreign "system_names" : unit -> int) ()), 1)

  fun toString address = String.concatWith "." (map (Int.toString o ord) (explode (Sockets.toBytes (4, address))))

  (* A constant as in C. One that is too large for any part stops growing. *)
  fun part getc source =
    let
      fun digits radix = Scan.digits radix (fn (digit, n) => Int.min (n * radix + digit, 0x100000000)) 0 getc
      val decimalOrOctal = digits (if isSome (Scan.exactly "0" getc source) then 8 else 10)
    in
      case Option.mapPartial (digits 16) (Scan.anyCase "0x" getc source) of
        NONE => decimalOrOctal source
      | hexadecimal => hexadecimal
    end

  (* Every part is a byte, but for the last, which fills the bits that are left. *)
  fun scan getc source =
    let
      fun following (bits, source) =
        if bits = 8 then NONE else Option.mapPartial (part getc) (Scan.exactly "." getc source)
      fun gather (higher, bits, (n, rest)) =
        case following (bits, rest) of
          SOME next => if n < 256 then gather (256 * higher + n, bits - 8, next) else NONE
        | NONE => if n < Bits.shiftLeft (1, bits) then SOME (Bits.shiftLeft (higher, bits) + n, rest) else NONE
    in
      Option.mapPartial (fn first => gather (0, 32, first)) (part getc (StringCvt.skipWS getc source))
    end

  fun fromString text = StringCvt.scanString scan text
end
