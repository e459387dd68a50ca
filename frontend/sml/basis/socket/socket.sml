structure Socket :> SOCKET =
struct
  open Runtime SystemCall

  type ('af, 'sock_type) sock = Sockets.socket
  type 'af sock_addr = Sockets.address
  type sock_desc = Sockets.socket
  type dgram = unit
  type 'mode stream = unit
  type passive = unit
  type active = unit

  structure AF =
  struct
    type addr_family = NetHostDB.addr_family

    structure Names =
      NamedConstants (type t = addr_family
                      val prefix = "AF_"
                      val names = ["UNIX", "INET", "INET6", "UNSPEC", "APPLETALK", "IPX", "NETLINK", "PACKET"])
    open Names
  end

  structure SOCK =
  struct
    type sock_type = int
    val stream = constant "SOCK_STREAM"
    val dgram = constant "SOCK_DGRAM"

    structure Names =
      NamedConstants (type t = int val prefix = "SOCK_" val names = ["STREAM", "DGRAM", "RAW", "RDM", "SEQPACKET"])
    open Names
  end

  structure Ctl =
  struct
    fun number name socket = hd (Sockets.option (socket, "SOL_SOCKET", name, 1))
    fun setNumber name (socket, value) = Sockets.setOption (socket, "SOL_SOCKET", name, [value])
    fun flag name socket = number name socket <> 0
    fun setFlag name (socket, value) = setNumber name (socket, if value then 1 else 0)

    fun getDEBUG socket = flag "SO_DEBUG" socket
    fun setDEBUG change = setFlag "SO_DEBUG" change
    fun getREUSEADDR socket = flag "SO_REUSEADDR" socket
    fun setREUSEADDR change = setFlag "SO_REUSEADDR" change
    fun getKEEPALIVE socket = flag "SO_KEEPALIVE" socket
    fun setKEEPALIVE change = setFlag "SO_KEEPALIVE" change
    fun getDONTROUTE socket = flag "SO_DONTROUTE" socket
    fun setDONTROUTE change = setFlag "SO_DONTROUTE" change
    fun getBROADCAST socket = flag "SO_BROADCAST" socket
    fun setBROADCAST change = setFlag "SO_BROADCAST" change
    fun getOOBINLINE socket = flag "SO_OOBINLINE" socket
    fun setOOBINLINE change = setFlag "SO_OOBINLINE" change
    fun getSNDBUF socket = number "SO_SNDBUF" socket
    fun setSNDBUF change = setNumber "SO_SNDBUF" change
    fun getRCVBUF socket = number "SO_RCVBUF" socket
    fun setRCVBUF change = setNumber "SO_RCVBUF" change
    fun getTYPE socket = number "SO_TYPE" socket
    fun getERROR socket = flag "SO_ERROR" socket

    fun getLINGER socket =
      case Sockets.option (socket, "SOL_SOCKET", "SO_LINGER", 2) of
        [1, count] => SOME (ofSeconds count)
      | _ => NONE

    fun lingering NONE = [0, 0]
      | lingering (SOME time) =
          if Time.< (time, Time.zeroTime) orelse Time.> (time, ofSeconds 0x7FFFFFFF) then raise Time.Time
          else [1, seconds time]

    fun setLINGER (socket, time) = Sockets.setOption (socket, "SOL_SOCKET", "SO_LINGER", lingering time)

    fun getSockName socket = checkedText ((_foreign "socket_own_address" : int -> int) (!socket))
    fun getPeerName socket = checkedText ((_foreign "socket_peer_address" : int -> int) (!socket))
    fun getNREAD socket = checked ((_foreign "socket_unread" : int -> int) (!socket))
    fun getATMARK socket = checked ((_foreign "socket_at_mark" : int -> int) (!socket)) > 0
  end

  fun sameAddr (a : Sockets.address, b) = a = b
  fun familyOfAddr address = (_prim "Cast" : int -> AF.addr_family) (Sockets.familyOf address)

  fun bind (socket, address) = check ((_foreign "socket_bind" : int * string -> int) (!socket, address))
  fun listen (socket, length) = check ((_foreign "socket_listen" : int * int -> int) (!socket, length))

  fun withoutBlocking (socket, attempt) =
    let
      val flags = Descriptors.control (!socket, "F_GETFL", 0)
      fun setFlags flags = ignore (Descriptors.control (!socket, "F_SETFL", flags))
    in
      setFlags (Bits.orb (flags, constant "O_NONBLOCK")); attempt () before setFlags flags
    end

  (* Where the last connection or message came from. *)
  fun sender () = takeText ((_foreign "socket_sender" : unit -> int) ())

  fun unlessBlocked finish answer = if wouldBlock answer then NONE else SOME (finish answer)

  fun tryAccept socket = (_foreign "socket_accept" : int -> int) (!socket)
  fun accepted answer = (ref (checked answer), sender ())
  fun accept socket = accepted (tryAccept socket)
  fun acceptNB socket = unlessBlocked accepted (withoutBlocking (socket, fn () => tryAccept socket))

  fun tryConnect (socket, address) = (_foreign "socket_connect" : int * string -> int) (!socket, address)
  fun connect request = check (tryConnect request)

  fun connectNB (socket, address) =
    let val answer = withoutBlocking (socket, fn () => tryConnect (socket, address))
    in answer <> ~ (constant "EINPROGRESS") andalso isSome (unlessBlocked check answer) end

  fun close socket = Descriptors.close (!socket before socket := ~1)

  datatype shutdown_mode = NO_RECVS | NO_SENDS | NO_RECVS_OR_SENDS

  fun shutdown (socket, mode) =
    let val how = case mode of NO_RECVS => "SHUT_RD" | NO_SENDS => "SHUT_WR" | NO_RECVS_OR_SENDS => "SHUT_RDWR"
    in check ((_foreign "socket_shut_down" : int * int -> int) (!socket, constant how)) end

  fun sockDesc (socket : Sockets.socket) = socket
  fun sameDesc (a : sock_desc, b) = a = b
  fun ioDesc socket = Descriptor.fromInt (!socket)

  fun select {rds, wrs, exs, timeout} =
    let
      fun asking event sockets = map (fn _ => constant event) sockets
      val events = Array.fromList (asking "POLLIN" rds @ asking "POLLOUT" wrs @ asking "POLLPRI" exs)
      val wait =
        case timeout of
          NONE => ~1
        | SOME time => if Time.< (time, Time.zeroTime) then raise error "EINVAL" else Nanoseconds.fromTime time
      fun ready (_, []) = []
        | ready (i, socket :: rest) =
            if Array.sub (events, i) = 0 then ready (i + 1, rest) else socket :: ready (i + 1, rest)
    in
      check ((_foreign "socket_select" : int vector * int array * int -> int)
               (vector (map ! (rds @ wrs @ exs)), events, wait));
      {rds = ready (0, rds), wrs = ready (length rds, wrs), exs = ready (length rds + length wrs, exs)}
    end

  type out_flags = {don't_route : bool, oob : bool}
  type in_flags = {peek : bool, oob : bool}

  fun flagIf (isSet, name) = if isSet then constant name else 0
  fun sending {don't_route, oob} = Bits.orb (flagIf (don't_route, "MSG_DONTROUTE"), flagIf (oob, "MSG_OOB"))
  fun receiving {peek, oob} = Bits.orb (flagIf (peek, "MSG_PEEK"), flagIf (oob, "MSG_OOB"))
  fun impatient flags = Bits.orb (flags, constant "MSG_DONTWAIT")

  val plainOut = {don't_route = false, oob = false}
  val plainIn = {peek = false, oob = false}

  fun send (socket, slice, flags) =
    let val (bytes : 'sequence, start, count) = Slice.base slice
    in (_foreign "socket_send" : int * 'sequence * int * int * int -> int) (!socket, bytes, start, count, flags) end

  fun sendSlice (socket, slice, flags) = checked (send (socket, slice, sending flags))
  fun sendSliceNB (socket, slice, flags) = unlessBlocked checked (send (socket, slice, impatient (sending flags)))

  val sendVec' = sendSlice
  val sendArr' = sendSlice
  val sendVecNB' = sendSliceNB
  val sendArrNB' = sendSliceNB
  fun sendVec (socket, slice) = sendVec' (socket, slice, plainOut)
  fun sendArr (socket, slice) = sendArr' (socket, slice, plainOut)
  fun sendVecNB (socket, slice) = sendVecNB' (socket, slice, plainOut)
  fun sendArrNB (socket, slice) = sendArrNB' (socket, slice, plainOut)

  fun sendTo (socket, address, slice, flags) =
    (_foreign "socket_send_to" : int * string * word8 vector * int -> int)
      (!socket, address, VectorSlice.vector slice, flags)

  fun copied slice = VectorSlice.full (ArraySlice.vector slice)

  fun sendVecTo' (socket, address, slice, flags) = check (sendTo (socket, address, slice, sending flags))
  fun sendArrTo' (socket, address, slice, flags) = sendVecTo' (socket, address, copied slice, flags)

  fun sendVecToNB' (socket, address, slice, flags) =
    isSome (unlessBlocked check (sendTo (socket, address, slice, impatient (sending flags))))

  fun sendArrToNB' (socket, address, slice, flags) = sendVecToNB' (socket, address, copied slice, flags)
  fun sendVecTo (socket, address, slice) = sendVecTo' (socket, address, slice, plainOut)
  fun sendArrTo (socket, address, slice) = sendArrTo' (socket, address, slice, plainOut)
  fun sendVecToNB (socket, address, slice) = sendVecToNB' (socket, address, slice, plainOut)
  fun sendArrToNB (socket, address, slice) = sendArrToNB' (socket, address, slice, plainOut)

  fun receive (socket, count, flags) =
    if Prim.atMost (count, Prim.maxLength) then
      (_foreign "socket_receive" : int * int * int -> int) (!socket, count, flags)
    else raise Size

  val bytes = Descriptors.takeBytes
  fun into slice answer = Descriptors.deliver (bytes answer, slice)
  fun withSender received = (received, sender ())

  fun recvVec' (socket, count, flags) = bytes (receive (socket, count, receiving flags))
  fun recvArr' (socket, slice, flags) = into slice (receive (socket, ArraySlice.length slice, receiving flags))
  fun recvVecFrom' request = withSender (recvVec' request)
  fun recvArrFrom' request = withSender (recvArr' request)

  fun recvVecNB' (socket, count, flags) = unlessBlocked bytes (receive (socket, count, impatient (receiving flags)))

  fun recvArrNB' (socket, slice, flags) =
    unlessBlocked (into slice) (receive (socket, ArraySlice.length slice, impatient (receiving flags)))

  fun recvVecFromNB' request = Option.map withSender (recvVecNB' request)
  fun recvArrFromNB' request = Option.map withSender (recvArrNB' request)

  fun recvVec (socket, count) = recvVec' (socket, count, plainIn)
  fun recvArr (socket, slice) = recvArr' (socket, slice, plainIn)
  fun recvVecNB (socket, count) = recvVecNB' (socket, count, plainIn)
  fun recvArrNB (socket, slice) = recvArrNB' (socket, slice, plainIn)
  fun recvVecFrom (socket, count) = recvVecFrom' (socket, count, plainIn)
  fun recvArrFrom (socket, slice) = recvArrFrom' (socket, slice, plainIn)
  fun recvVecFromNB (socket, count) = recvVecFromNB' (socket, count, plainIn)
  fun recvArrFromNB (socket, slice) = recvArrFromNB' (socket, slice, plainIn)
end
