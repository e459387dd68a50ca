(* The helpers of the value printers that the compiler generates. Every exception that carries a value reaches this
   file, and nearly none is printed, so the work is left to the runtime, where it costs no compile time. *)
structure Show =
struct
  val mostItems = 12
  fun depth () = 4

  fun join parts = Runtime.takeText ((_foreign "show_joined" : string vector -> int) parts)
  fun int n = Runtime.takeText ((_foreign "show_int" : int -> int) n)
  fun word n = Runtime.takeText ((_foreign "show_word" : word -> int) n)
  fun char c = Runtime.takeText ((_foreign "show_char" : int -> int) (ord c))
  fun string text = Runtime.takeText ((_foreign "show_string" : string -> int) text)
  fun real digits = Runtime.takeText ((_foreign "show_real" : string -> int) digits)
  fun atom text = Runtime.takeText ((_foreign "show_atom" : string -> int) text)

  val three = _prim "VectorOf" : string * string * string -> string vector

  (* Only by name, since an exception can hold itself through a reference, but with the system's reason for an Io. *)
  fun exn (Runtime.SysErr (reason, _)) = join (three ("SysErr \"", reason, "\""))
    | exn other = (_prim "ExnName" : exn -> string) other

  fun items (opening, closing, most) show next start =
    let
      fun parts (state, count, separator) =
        case next state of
          NONE => [closing]
        | SOME (item, rest) =>
            if count >= most then [separator, "...", closing]
            else separator :: show item :: parts (rest, Prim.succ count, ", ")
    in
      concat (opening :: parts (start, 0, ""))
    end

  fun listAs form show all = items form show (fn [] => NONE | item :: rest => SOME (item, rest)) all

  fun vectorAs form show all =
    items form show (fn i => if i < Prim.vectorLength all then SOME (Prim.vectorAt (all, i), i + 1) else NONE) 0

  fun arrayAs form show all =
    items form show (fn i => if i < Prim.arrayLength all then SOME (Prim.arrayAt (all, i), i + 1) else NONE) 0

  fun list show all = listAs ("[", "]", mostItems) show all
  fun vector show all = vectorAs ("#[", "]", mostItems) show all
  fun array show all = arrayAs ("[|", "|]", mostItems) show all
end
