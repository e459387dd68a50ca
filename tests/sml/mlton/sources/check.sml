fun holds what truth = if truth then () else print (what ^ " does not hold\n")
fun is what wanted got = holds (concat [what, ": ", got, " = ", wanted]) (got = wanted)
fun raises what wanted action = is what wanted ((ignore (action ()); "nothing") handle e => exnName e)
