signature IO_UTIL =
sig
  val withInputFile : string * ('a -> 'b) -> 'a -> 'b
  val withInstream : TextIO.instream * ('a -> 'b) -> 'a -> 'b
  val withOutputFile : string * ('a -> 'b) -> 'a -> 'b
  val withOutstream : TextIO.outstream * ('a -> 'b) -> 'a -> 'b
end

structure IOUtil : IO_UTIL =
struct
  fun finally (work, tidy) = (work () handle error => (tidy (); raise error)) before tidy ()

  (* The stream gets back what was not read from it. *)
  fun withInstream (stream, f) argument =
    let
      val saved = TextIO.getInstream TextIO.stdIn
      fun restore () =
        (TextIO.setInstream (stream, TextIO.getInstream TextIO.stdIn); TextIO.setInstream (TextIO.stdIn, saved))
    in
      TextIO.setInstream (TextIO.stdIn, TextIO.getInstream stream);
      finally (fn () => f argument, restore)
    end

  fun withOutstream (stream, f) argument =
    let
      val saved = TextIO.getOutstream TextIO.stdOut
    in
      TextIO.setOutstream (TextIO.stdOut, TextIO.getOutstream stream);
      finally (fn () => f argument, fn () => TextIO.setOutstream (TextIO.stdOut, saved))
    end

  fun withInputFile (path, f) argument =
    let val stream = TextIO.openIn path
    in finally (fn () => withInstream (stream, f) argument, fn () => TextIO.closeIn stream) end

  fun withOutputFile (path, f) argument =
    let val stream = TextIO.openOut path
    in finally (fn () => withOutstream (stream, f) argument, fn () => TextIO.closeOut stream) end
end

signature PATH_UTIL =
sig
  val findFile : string list -> string -> string option
  val findFiles : string list -> string -> string list
  val existsFile : (string -> bool) -> string list -> string -> string option
  val allFiles : (string -> bool) -> string list -> string -> string list
  val findExe : string list -> string -> string option
end

structure PathUtil : PATH_UTIL =
struct
  fun candidates folders name =
    if OS.Path.isAbsolute name then [name] else map (fn folder => OS.Path.concat (folder, name)) folders

  fun allows modes path = OS.FileSys.access (path, modes) handle OS.SysErr _ => false
  fun existing wanted path = allows [] path andalso wanted path

  fun existsFile wanted folders name = List.find (existing wanted) (candidates folders name)
  fun allFiles wanted folders name = List.filter (existing wanted) (candidates folders name)
  fun findFile folders = existsFile (fn _ => true) folders
  fun findFiles folders = allFiles (fn _ => true) folders
  fun findExe folders = existsFile (allows [OS.FileSys.A_EXEC]) folders
end
