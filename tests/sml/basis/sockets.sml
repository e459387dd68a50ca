fun line parts = print (String.concatWith " " parts ^ "\n")
fun outcome f = (ignore (f ()); "done") handle OS.SysErr (_, SOME e) => OS.errorName e | e => exnName e
val (int, bool) = (Int.toString, Bool.toString)
open Socket
val (bytes, text) = (Word8VectorSlice.full o Byte.stringToBytes, Byte.bytesToString)
fun readable sockets wait = #rds (select {rds = map sockDesc sockets, wrs = [], exs = [], timeout = wait})

(* Both ends are in this program, on the loopback address and a port that the system chooses. *)
val loopback = valOf (NetHostDB.fromString "127.0.0.1")
val listener : passive INetSock.stream_sock = INetSock.TCP.socket ()
val () = (Ctl.setREUSEADDR (listener, true); bind (listener, INetSock.toAddr (loopback, 0)); listen (listener, 4))
val address = Ctl.getSockName listener
val client : active INetSock.stream_sock = INetSock.TCP.socket ()
val () = line [NetHostDB.toString (#1 (INetSock.fromAddr address)), AF.toString (familyOfAddr address),
               SOCK.toString (Ctl.getTYPE listener), bool (Ctl.getREUSEADDR listener),
               bool (isSome (acceptNB listener))]
val _ = connectNB (client, address)
val (server, peer) = accept listener
val () = (INetSock.TCP.setNODELAY (client, true); Ctl.setLINGER (client, SOME (Time.fromSeconds 3)))
val () = line [bool (sameAddr (peer, Ctl.getSockName client)), bool (sameAddr (peer, Ctl.getPeerName client)),
               bool (INetSock.TCP.getNODELAY client), Time.toString (valOf (Ctl.getLINGER client)),
               bool (isSome (Ctl.getLINGER server)), bool (Ctl.getERROR client)]
val () = line [bool (isSome (recvVecNB (server, 9))), text (recvVec (server, 0)) ^ "|",
               int (length (readable [server] (SOME Time.zeroTime))), int (sendVec (client, bytes "hello"))]
val buffer = Word8Array.array (4, 0wx2E)
val () = line [bool (sameDesc (hd (readable [client, server] NONE), sockDesc server)), int (Ctl.getNREAD server),
               text (recvVec' (server, 2, {peek = true, oob = false})),
               int (recvArr (server, Word8ArraySlice.slice (buffer, 1, NONE))), text (recvVec (server, 9)),
               int (valOf (sendArrNB (server, Word8ArraySlice.full buffer))), text (recvVec (client, 4))]
val () = (shutdown (client, NO_SENDS); close listener)
val () = line (text (recvVec (server, 9)) ^ "|" :: map outcome
  [fn () => ignore (sendVec (client, bytes "x")), fn () => ignore (recvVec (server, ~1)), fn () => close listener,
   fn () => ignore (accept listener), fn () => ignore (readable [listener] NONE),
   fn () => ignore (readable [server] (SOME (Time.fromSeconds ~1))),
   fn () => Ctl.setLINGER (client, SOME (Time.fromSeconds ~1)), fn () => ignore (INetSock.toAddr (loopback, 65536))])

val (near, far) = (INetSock.UDP.socket (), INetSock.UDP.socket ())
val () = app (fn socket => bind (socket, INetSock.toAddr (loopback, 0))) [near, far]
val () = line [bool (isSome (recvVecFromNB (far, 9))), bool (sendVecToNB (near, Ctl.getSockName far, bytes "datagram"))]
val (message, sender) = recvVecFrom (far, 4)
val () = line [text message, bool (sameAddr (sender, Ctl.getSockName near))]

val (door, caller) = (UnixSock.DGrm.socket (), UnixSock.DGrm.socket ())
val () = (bind (door, UnixSock.toAddr "door"); sendArrTo (caller, UnixSock.toAddr "door", Word8ArraySlice.full buffer))
val (count, nameless) = recvArrFrom (door, Word8ArraySlice.full buffer)
val (left, right) : active UnixSock.stream_sock * active UnixSock.stream_sock = UnixSock.Strm.socketPair ()
val () = line [int count, UnixSock.fromAddr nameless ^ "|", UnixSock.fromAddr (Ctl.getSockName door),
               bool (sameAddr (Ctl.getSockName door, UnixSock.toAddr "door")),
               (ignore (sendVec (left, bytes "pair")); text (recvVec (right, 9))),
               outcome (fn () => connect (caller, UnixSock.toAddr "absent")),
               bool (OS.IO.kind (ioDesc left) = OS.IO.Kind.socket), bool (AF.fromString "UNIX" = SOME UnixSock.unixAF)]
