fun line parts = print (String.concatWith " " parts ^ "\n")
fun try f = f () handle e => exnName e
open OS.Path
fun quoted f = line o map (fn path => "'" ^ try (fn () => f path) ^ "'")
val paths = ["", "/", "a", "a/", "/a/b.c", "a//b", "../a/.", "/..", "a/b/../..", ".rc", "a.b/c"]
val () = quoted (String.concatWith "|" o #arcs o fromString) paths
val () = app (fn f => quoted f paths) [toString o fromString, dir, file, getParent, mkCanonical, base,
                                       fn path => getOpt (ext path, "-")]
val () = quoted concat [("a", "b"), ("a/", "../b"), ("", "b"), ("a", "/b")]
val () = quoted (fn (path, to) => mkRelative {path = path, relativeTo = to}) [("/a/b", "/a"), ("/", "/a/b"),
                                                                              ("/a/b/", "/a/c"), ("/a", "/a"),
                                                                              ("a", "b")]
val () = quoted (fn path => mkAbsolute {path = path, relativeTo = "/a/b"}) ["../c", "/d/../e"]
val () = quoted (fn file => joinDirFile {dir = "a", file = joinBaseExt {base = file, ext = SOME "x"}}) ["b", "b/c"]
