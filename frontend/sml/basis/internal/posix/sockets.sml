(* What sockets and their addresses are, beneath the types of Socket. *)
structure Sockets =
struct
  open Runtime SystemCall

  (* Closing makes the descriptor negative, so that it cannot be taken for a later file's. *)
  type socket = int ref

  (* The bytes of a sockaddr. Its first two are the family, the lower first on every target. *)
  type address = string

  fun address (family, rest) = implode [chr (family mod 256), chr (family div 256)] ^ rest
  fun afterFamily address = String.extract (address, 2, NONE)
  fun familyOf address = ord (String.sub (address, 0)) + 256 * ord (String.sub (address, 1))

  fun option (socket : socket, level, name, count) =
    List.tabulate (count, filling count (fn values =>
      (_foreign "socket_option" : int * int * int * int array -> int) (!socket, constant level, constant name, values)))

  fun setOption (socket : socket, level, name, values) =
    check ((_foreign "socket_set_option" : int * int * int * int vector -> int)
             (!socket, constant level, constant name, vector values))

  (* Numbers in network order. *)
  fun toBytes (count, number) =
    Vector.tabulate (count, fn i => chr (Bits.andb (Bits.shiftRight (number, 8 * (count - 1 - i)), 255)))

  fun fromBytes bytes = Vector.foldl (fn (c, number) => 256 * number + ord c) 0 bytes
end

(* Constants of the system by their names in C, less a prefix. `t` is held as an int. *)
functor NamedConstants (eqtype t
                        val prefix : string
                        val names : string list) =
struct
  fun value name = (_prim "Cast" : int -> t) (SystemCall.constant (prefix ^ name))

  fun list () = map (fn name => (name, value name)) names
  fun toString wanted = getOpt (List.find (fn name => value name = wanted) names, "UNKNOWN")
  fun fromString wanted = Option.map value (List.find (fn name => name = wanted) names)
end
