signature MLTON_PROCESS =
sig
  type pid
  val spawn : {args : string list, path : string} -> pid
  val spawne : {args : string list, env : string list, path : string} -> pid
  val spawnp : {args : string list, file : string} -> pid

  type ('stdin, 'stdout, 'stderr) t
  type input
  type output
  type none
  type chain
  type any

  exception MisuseOfForget
  exception DoublyRedirected

  structure Child :
  sig
    type ('use, 'dir) t
    val binIn : (BinIO.instream, input) t -> BinIO.instream
    val binOut : (BinIO.outstream, output) t -> BinIO.outstream
    val fd : (Posix.FileSys.file_desc, 'dir) t -> Posix.FileSys.file_desc
    val remember : (any, 'dir) t -> ('use, 'dir) t
    val textIn : (TextIO.instream, input) t -> TextIO.instream
    val textOut : (TextIO.outstream, output) t -> TextIO.outstream
  end

  structure Param :
  sig
    type ('use, 'dir) t
    val child : (chain, 'dir) Child.t -> (none, 'dir) t
    val fd : Posix.FileSys.file_desc -> (none, 'dir) t
    val file : string -> (none, 'dir) t
    val forget : ('use, 'dir) t -> (any, 'dir) t
    val null : (none, 'dir) t
    val pipe : ('use, 'dir) t
    val self : (none, 'dir) t
  end

  val create :
    {args : string list, env : string list option, path : string, stdin : ('stdin, input) Param.t,
     stdout : ('stdout, output) Param.t, stderr : ('stderr, output) Param.t}
    -> ('stdin, 'stdout, 'stderr) t

  val getStderr : ('stdin, 'stdout, 'stderr) t -> ('stderr, input) Child.t
  val getStdin : ('stdin, 'stdout, 'stderr) t -> ('stdin, output) Child.t
  val getStdout : ('stdin, 'stdout, 'stderr) t -> ('stdout, input) Child.t
  val kill : ('stdin, 'stdout, 'stderr) t * Posix.Signal.signal -> unit
  val reap : ('stdin, 'stdout, 'stderr) t -> Posix.Process.exit_status
end

structure MLtonProcess :> MLTON_PROCESS where type pid = Posix.Process.pid =
struct
  structure Files = Posix.FileSys

  type pid = Posix.Process.pid
  type input = unit
  type output = unit
  type none = unit
  type chain = unit
  type any = unit

  exception MisuseOfForget
  exception DoublyRedirected

  (* As in the shell, a program that cannot be run has status 127. *)
  fun inChild execute =
    case Posix.Process.fork () of
      SOME pid => pid
    | NONE => (execute () handle _ => (); Posix.Process.exit 0w127)

  fun spawn {args, path} = inChild (fn () => Posix.Process.exec (path, args))
  fun spawne {args, env, path} = inChild (fn () => Posix.Process.exece (path, args, env))
  fun spawnp {args, file} = inChild (fn () => Posix.Process.execp (file, args))

  (* The parent's end of one of a child's streams. *)
  structure Child =
  struct
    datatype state =
      Absent
    | Redirected
    | Unused of Files.file_desc
    | Descriptor of Files.file_desc
    | BinIn of BinIO.instream
    | BinOut of BinIO.outstream
    | TextIn of TextIO.instream
    | TextOut of TextIO.outstream

    type ('use, 'dir) t = state ref

    fun remember child = child

    fun bound (child, bind) =
      (case !child of Unused fd => child := bind (fd, "<process>") | _ => (); !child)

    fun misuse Redirected = raise DoublyRedirected
      | misuse _ = raise MisuseOfForget

    fun fd child = case bound (child, Descriptor o #1) of Descriptor it => it | other => misuse other
    fun binIn child = case bound (child, BinIn o MLtonBinIO.newIn) of BinIn it => it | other => misuse other
    fun binOut child = case bound (child, BinOut o MLtonBinIO.newOut) of BinOut it => it | other => misuse other
    fun textIn child = case bound (child, TextIn o MLtonTextIO.newIn) of TextIn it => it | other => misuse other
    fun textOut child = case bound (child, TextOut o MLtonTextIO.newOut) of TextOut it => it | other => misuse other

    (* The child may have ended without reading what is still to be written. *)
    fun close child =
      (case !child before child := Absent of
         Unused fd => Posix.IO.close fd
       | Descriptor fd => Posix.IO.close fd
       | BinIn stream => BinIO.closeIn stream
       | BinOut stream => BinIO.closeOut stream
       | TextIn stream => TextIO.closeIn stream
       | TextOut stream => TextIO.closeOut stream
       | _ => ())
      handle IO.Io _ => () | OS.SysErr _ => ()
  end

  structure Param =
  struct
    datatype source = Self | Pipe | File of string | Given of Files.file_desc
    type ('use, 'dir) t = source

    val self = Self
    val pipe = Pipe
    val file = File
    val null = File "/dev/null"
    val fd = Given
    fun forget param = param

    fun child other =
      case !other of
        Child.Unused fd => (other := Child.Redirected; Given fd)
      | state => Child.misuse state
  end

  (* The child's end of a stream, unless it shares the parent's, and the parent's end. *)
  fun connect (source, childReads) =
    case source of
      Param.Self => (NONE, ref Child.Absent)
    | Param.Given fd => (SOME fd, ref Child.Absent)
    | Param.File name =>
        let
          val everyone = let open Files.S in flags [irusr, iwusr, irgrp, iwgrp, iroth, iwoth] end
          val fd =
            if childReads then Files.openf (name, Files.O_RDONLY, Files.O.flags [])
            else Files.createf (name, Files.O_RDWR, Files.O.trunc, everyone)
        in
          (SOME fd, ref Child.Absent)
        end
    | Param.Pipe =>
        let
          val {infd, outfd} = Posix.IO.pipe ()
          val (childs, parents) = if childReads then (infd, outfd) else (outfd, infd)
        in
          Posix.IO.setfd (parents, Posix.IO.FD.cloexec);
          (SOME childs, ref (Child.Unused parents))
        end

  fun isStandard fd = Files.fdToWord fd <= 0w2

  (* One descriptor may serve two streams. *)
  fun closeEach [] = ()
    | closeEach (fd :: others) = (Posix.IO.close fd; closeEach (List.filter (fn other => other <> fd) others))

  (* All are copied first, since one may have the number that another is to get. *)
  fun becomeStandard ends =
    let
      val copies = map (Option.map (fn fd => Posix.IO.dupfd {old = fd, base = Files.wordToFD 0w3})) ends
      fun move (copy, standard) = Option.app (fn fd => Posix.IO.dup2 {old = fd, new = standard}) copy
    in
      ListPair.app move (copies, [Files.stdin, Files.stdout, Files.stderr]);
      closeEach (List.filter (not o isStandard) (List.mapPartial (fn fd => fd) (copies @ ends)))
    end

  type ('stdin, 'stdout, 'stderr) t =
    {pid : pid, streams : Child.state ref list, status : Posix.Process.exit_status option ref}

  fun requireProgram path =
    (ignore (Files.stat path);
     if Files.access (path, [Files.A_EXEC]) then ()
     else raise OS.SysErr (OS.errorMsg Posix.Error.acces, SOME Posix.Error.acces))

  fun create {args, env, path, stdin, stdout, stderr} =
    let
      val () = requireProgram path
      fun connectAll ([], made) = rev made
        | connectAll (stream :: others, made) =
            let fun release (fd, parents) = (Option.app Posix.IO.close fd; Child.close parents)
            in connectAll (others, (connect stream handle e => (app release made; raise e)) :: made) end
      val (ends, streams) = ListPair.unzip (connectAll ([(stdin, true), (stdout, false), (stderr, false)], []))
      val environment = case env of SOME given => given | NONE => Posix.ProcEnv.environ ()
      val pid = inChild (fn () => (becomeStandard ends; Posix.Process.exece (path, path :: args, environment)))
    in
      closeEach (List.mapPartial (fn fd => fd) ends);
      {pid = pid, streams = streams, status = ref NONE}
    end

  fun stream index (process : ('a, 'b, 'c) t) = List.nth (#streams process, index)
  fun getStdin process = stream 0 process
  fun getStdout process = stream 1 process
  fun getStderr process = stream 2 process

  fun reap ({pid, streams, status} : ('a, 'b, 'c) t) =
    (if isSome (!status) then ()
     else (app Child.close streams; status := SOME (#2 (Posix.Process.waitpid (Posix.Process.W_CHILD pid, []))));
     valOf (!status))

  fun kill (process as {pid, status, ...} : ('a, 'b, 'c) t, signal) =
    if isSome (!status) then () else (Posix.Process.kill (Posix.Process.K_PROC pid, signal); ignore (reap process))
end
