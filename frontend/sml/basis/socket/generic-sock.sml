signature GENERIC_SOCK =
sig
  val socket : Socket.AF.addr_family * Socket.SOCK.sock_type -> ('af, 'sock_type) Socket.sock
  val socketPair :
    Socket.AF.addr_family * Socket.SOCK.sock_type -> ('af, 'sock_type) Socket.sock * ('af, 'sock_type) Socket.sock
  val socket' : Socket.AF.addr_family * Socket.SOCK.sock_type * int -> ('af, 'sock_type) Socket.sock
  val socketPair' :
    Socket.AF.addr_family * Socket.SOCK.sock_type * int -> ('af, 'sock_type) Socket.sock * ('af, 'sock_type) Socket.sock
end

structure GenericSock :> GENERIC_SOCK =
struct
  type request = Socket.AF.addr_family * Socket.SOCK.sock_type * int

  fun ofDescriptor fd = (_prim "Cast" : Sockets.socket -> ('af, 'sock_type) Socket.sock) (ref fd)

  fun socket' ((family, kind, protocol) : request) =
    ofDescriptor (Runtime.checked ((_foreign "socket_new" : Socket.AF.addr_family * Socket.SOCK.sock_type * int -> int)
                                     (family, kind, protocol)))

  fun socketPair' ((family, kind, protocol) : request) =
    let
      val pair = _foreign "socket_pair" : Socket.AF.addr_family * Socket.SOCK.sock_type * int * int array -> int
      val field = SystemCall.filling 2 (fn ends => pair (family, kind, protocol, ends))
    in
      (ofDescriptor (field 0), ofDescriptor (field 1))
    end

  fun socket (family, kind) = socket' (family, kind, 0)
  fun socketPair (family, kind) = socketPair' (family, kind, 0)
end
