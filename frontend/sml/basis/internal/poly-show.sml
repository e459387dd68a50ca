(* Values as Poly/ML writes them. The printers that the compiler generates call these. *)
structure PolyShow =
struct
  fun line text = Channel.print (text ^ "\n")

  (* Only there to end a value that holds itself. *)
  fun depth () = 10000

  fun string text = Show.string text

  fun exn e =
    case (_prim "DescribeExn" : exn -> string) e of
      "" => exnName e
    | payload =>
        concat [exnName e, " ", if Char.contains "([{#\"" (String.sub (payload, 0)) then payload else Show.atom payload]

  val everyItem = valOf Int.maxInt

  fun list show all = Show.listAs ("[", "]", everyItem) show all
  fun vector show all = Show.vectorAs ("fromList[", "]", everyItem) show all
  fun array show all = Show.arrayAs ("fromList[", "]", everyItem) show all
end
