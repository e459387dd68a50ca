fun line parts = print (String.concatWith " " parts ^ "\n")
fun address text = case NetHostDB.fromString text of SOME found => NetHostDB.toString found | NONE => "-"
val () = line (map address [" 127.0.0.1x", "127.1", "127.0.257", "0x7F000001", "0177.0.0.010"])
val () = line (map address ["127.0.0.1.5", "127.", "0x"])
val () = line (map address ["", "x", "256.1", "127.0.0.256", "4294967296", "99999999999999999999999"])

(* Only this machine's own name is sought, which needs no server. *)
val localhost = valOf (NetHostDB.getByName "localhost")
val () = line [NetHostDB.toString (NetHostDB.addr localhost), Socket.AF.toString (NetHostDB.addrType localhost),
               NetHostDB.toString (NetHostDB.addr (valOf (NetHostDB.getByAddr (NetHostDB.addr localhost)))),
               Bool.toString (("nodename", NetHostDB.getHostName ()) = List.nth (Posix.ProcEnv.uname (), 1))]

(* A small system may lack these two databases. *)
fun expect (file, wanted) found =
  line [Bool.toString (found = (if OS.FileSys.access (file, []) then SOME wanted else NONE))]
val () = expect ("/etc/protocols", 6) (Option.map NetProtDB.protocol (NetProtDB.getByName "tcp"))
val () = expect ("/etc/protocols", ["UDP"]) (Option.map NetProtDB.aliases (NetProtDB.getByNumber 17))
val () = expect ("/etc/services", 22) (Option.map NetServDB.port (NetServDB.getByName ("ssh", NONE)))
val () = expect ("/etc/services", "ssh") (Option.map NetServDB.name (NetServDB.getByPort (22, SOME "tcp")))
val () = line (map (Bool.toString o isSome) [NetServDB.getByPort (65558, NONE), NetServDB.getByName ("ssh", SOME "")])
