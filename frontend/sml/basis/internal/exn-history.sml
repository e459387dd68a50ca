(* The calls that led to an exception, which handlers attach to it under `Exn.keepHistory`. *)
structure ExnHistory =
struct
  fun kept e = (_prim "HistoryOf" : exn -> string) e

  (* For the size of the record that the runtime has just made. An exception keeps its first history. *)
  fun attach (e, count) =
    if kept e <> "" then e else (_prim "WithHistory" : exn * string -> exn) (e, Runtime.takeText count)

  fun places e =
    case kept e of
      "" => []
    | path =>
        String.tokens (fn c => c = #"\000") (Runtime.takeText ((_foreign "describe_history" : string -> int) path))
end
