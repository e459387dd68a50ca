open OS.Path
fun show f = print o (fn line => line ^ "\n") o String.concatWith " " o map (fn x => "'" ^ f x ^ "'")
val pairs =
  [("", ""), ("a", ""), ("a/", ""), ("a/", "b"), ("a//", "b"), ("/a/", ""), ("/", ""), ("//", ""), ("//", "a")]
val () = show concat pairs
val () = show (fn (dir, file) => joinDirFile {dir = dir, file = file}) pairs
val () = show getParent ["/", "//", "///", "//a", "a//"]
val () = show (fn (path, to) => mkRelative {path = path, relativeTo = to})
           [("/a/", "/a"), ("/a//b", "/a"), ("//a", "/"), ("/a//b", "/a/c"), ("//", "/")]

(* The laws of the specification, on every path of up to five characters. *)
fun paths 0 = [""]
  | paths n = "" :: List.concat (map (fn rest => map (fn first => first ^ rest) ["/", ".", "a"]) (paths (n - 1)))
fun law (name, holds) =
  print (name ^ (case List.find (not o holds) (paths 5) of NONE => " holds\n" | SOME path => " fails: " ^ path ^ "\n"))
fun reachedFrom path to =
  let val relative = mkRelative {path = path, relativeTo = to}
  in isRelative relative andalso mkAbsolute {path = relative, relativeTo = to} = mkCanonical path end
val () = app law
  [("toString", fn path => toString (fromString path) = path),
   ("getParent", fn path => (getParent path = path) = isRoot path),
   ("canonical parent", fn path => isCanonical (getParent (mkCanonical path))),
   ("joinBaseExt", fn path => joinBaseExt (splitBaseExt path) = path),
   ("joinDirFile", fn path => mkCanonical (joinDirFile (splitDirFile path)) = mkCanonical path),
   ("mkRelative", fn path => List.all (reachedFrom ("/" ^ path)) ["/", "/a", "/a/a/", "/b/../a"])]
