fun line parts = print (String.concatWith " " parts ^ "\n")
open OS.FileSys
fun failure f = (f (); "succeeded") handle OS.SysErr (_, SOME error) => OS.errorName error
val folder = tmpName ()
val () = (remove folder; mkDir folder)
fun inside name = OS.Path.concat (folder, name)
val () = let val out = TextIO.openOut (inside "first") in TextIO.output (out, "12345"); TextIO.closeOut out end
val id = fileId (inside "first")
val () = (rename {old = inside "first", new = inside "second"}; setTime (inside "second", SOME (Time.fromSeconds 1000)))
val () = line [Position.toString (fileSize (inside "second")), Time.toString (modTime (inside "second"))]
val () = line (map Bool.toString [isDir folder, isLink folder, fileId (inside "second") = id,
                                  compare (id, fileId folder) = EQUAL,
                                  access (inside "second", [A_READ, A_WRITE]), access (inside "first", []),
                                  fullPath (inside ".") = fullPath folder])
val entries = openDir folder
fun next () = getOpt (readDir entries, "end")
val () = line [next (), next (), (rewindDir entries; next ()),
               (closeDir entries; next ()) handle OS.SysErr _ => "closed"]
val () = line (map failure [fn () => mkDir folder, fn () => rmDir folder, fn () => remove (inside "first"),
                            fn () => ignore (readLink folder), fn () => chDir (inside "second")])
val () = line [OS.errorMsg (valOf (OS.syserror "noent")), Bool.toString (isSome (OS.syserror "nonsense"))]
val () = (remove (inside "second"); rmDir folder)
