signature UNIX_SOCK =
sig
  type unix
  type 'sock_type sock = (unix, 'sock_type) Socket.sock
  type 'mode stream_sock = 'mode Socket.stream sock
  type dgram_sock = Socket.dgram sock
  type sock_addr = unix Socket.sock_addr
  val unixAF : Socket.AF.addr_family
  val toAddr : string -> sock_addr
  val fromAddr : sock_addr -> string
  structure Strm :
  sig
    val socket : unit -> 'mode stream_sock
    val socketPair : unit -> 'mode stream_sock * 'mode stream_sock
  end
  structure DGrm :
  sig
    val socket : unit -> dgram_sock
    val socketPair : unit -> dgram_sock * dgram_sock
  end
end

structure UnixSock :> UNIX_SOCK =
struct
  type unix = unit
  type 'sock_type sock = (unix, 'sock_type) Socket.sock
  type 'mode stream_sock = 'mode Socket.stream sock
  type dgram_sock = Socket.dgram sock
  type sock_addr = unix Socket.sock_addr

  val family = SystemCall.constant "AF_UNIX"
  val unixAF = (_prim "Cast" : int -> Socket.AF.addr_family) family

  (* The system ends a path with a NUL, but not an empty name, or an abstract one, which starts with a NUL. *)
  fun isPath name = name <> "" andalso String.sub (name, 0) <> #"\000"

  fun toAddr name =
    (_prim "Cast" : Sockets.address -> sock_addr)
      (Sockets.address (family, if isPath name then name ^ "\000" else name))

  fun fromAddr address =
    let val name = Sockets.afterFamily ((_prim "Cast" : sock_addr -> Sockets.address) address)
    in if isPath name then hd (String.fields (fn c => c = #"\000") name) else name end

  structure Strm =
  struct
    fun socket () = GenericSock.socket (unixAF, Socket.SOCK.stream)
    fun socketPair () = GenericSock.socketPair (unixAF, Socket.SOCK.stream)
  end

  structure DGrm =
  struct
    fun socket () = GenericSock.socket (unixAF, Socket.SOCK.dgram)
    fun socketPair () = GenericSock.socketPair (unixAF, Socket.SOCK.dgram)
  end
end
