structure D = PPDescFn (TextIOPP)
datatype indent = datatype TextIOPP.indent

val stream = TextIOPP.openOut {dst = TextIO.stdOut, wid = 12}
fun show description = (D.description (stream, description); TextIOPP.newline stream; TextIOPP.flushStream stream)
fun words text = tl (List.concat (map (fn word => [D.space 1, D.string word]) (String.tokens Char.isSpace text)))

val () = show (D.hBox (words "never broken at all"))
val () = show (D.vBox (Abs 1, words "a b"))
val () = show (D.hvBox (Rel 2, words "it just fits"))
val () = show (D.hvBox (Rel 2, words "all or none fit"))
val () = show (D.hovBox (Rel 2, words "as many as will fit in"))
val () = show (D.hBox [D.string "f (", D.hovBox (Rel 0, words "first, second"), D.token ")"])
val () = show (D.hBox [D.string "f (", D.hovBox (Abs 1, words "first, second"), D.nbSpace 1, D.string ")"])
val call = [D.string "begins(", D.break {nsp = 0, offset = 2}, D.string "inside", D.cut, D.string ")"]
val () = show (D.hovBox (Rel 0, call))
val () = show (D.box (Rel 0, call))
val () = TextIOPP.closeBox stream handle Fail why => print (why ^ "\n")
