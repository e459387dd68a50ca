signature INET_SOCK =
sig
  type inet
  type 'sock_type sock = (inet, 'sock_type) Socket.sock
  type 'mode stream_sock = 'mode Socket.stream sock
  type dgram_sock = Socket.dgram sock
  type sock_addr = inet Socket.sock_addr
  val inetAF : Socket.AF.addr_family
  val toAddr : NetHostDB.in_addr * int -> sock_addr
  val fromAddr : sock_addr -> NetHostDB.in_addr * int
  val any : int -> sock_addr
  structure UDP :
  sig
    val socket : unit -> dgram_sock
    val socket' : int -> dgram_sock
  end
  structure TCP :
  sig
    val socket : unit -> 'mode stream_sock
    val socket' : int -> 'mode stream_sock
    val getNODELAY : 'mode stream_sock -> bool
    val setNODELAY : 'mode stream_sock * bool -> unit
  end
end

structure INetSock :> INET_SOCK =
struct
  type inet = unit
  type 'sock_type sock = (inet, 'sock_type) Socket.sock
  type 'mode stream_sock = 'mode Socket.stream sock
  type dgram_sock = Socket.dgram sock
  type sock_addr = inet Socket.sock_addr

  val family = SystemCall.constant "AF_INET"
  val inetAF = (_prim "Cast" : int -> Socket.AF.addr_family) family

  (* As sockaddr_in: the port, the host and eight bytes of padding. *)
  fun address (host, port) =
    if Prim.below (port, 65536) then
      (_prim "Cast" : Sockets.address -> sock_addr)
        (Sockets.address (family, concat (map Sockets.toBytes [(2, port), (4, host), (8, 0)])))
    else raise SystemCall.error "EINVAL"

  fun toAddr (host, port) = address ((_prim "Cast" : NetHostDB.in_addr -> int) host, port)
  fun any port = address (0, port)

  fun fromAddr address =
    let
      val bytes = Sockets.afterFamily ((_prim "Cast" : sock_addr -> Sockets.address) address)
      fun number (start, count) = Sockets.fromBytes (substring (bytes, start, count))
    in
      ((_prim "Cast" : int -> NetHostDB.in_addr) (number (2, 4)), number (0, 2))
    end

  structure UDP =
  struct
    fun socket' protocol = GenericSock.socket' (inetAF, Socket.SOCK.dgram, protocol)
    fun socket () = socket' 0
  end

  structure TCP =
  struct
    fun socket' protocol = GenericSock.socket' (inetAF, Socket.SOCK.stream, protocol)
    fun socket () = socket' 0

    val bare = _prim "Cast" : 'mode stream_sock -> Sockets.socket
    fun getNODELAY socket = Sockets.option (bare socket, "IPPROTO_TCP", "TCP_NODELAY", 1) <> [0]
    fun setNODELAY (socket, on) = Sockets.setOption (bare socket, "IPPROTO_TCP", "TCP_NODELAY", [if on then 1 else 0])
  end
end
