(* The helpers of the value printers that the compiler generates. Every exception that carries a value reaches this
   file, and nearly none is printed, so the work is left to the runtime, where it costs no compile time. *)
structure Show =
struct
  val mostItems = 12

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

  fun items (opening, closing) show next start =
    let
      fun loop (text, state, count) =
        case next state of
          NONE => text ^ closing
        | SOME (item, rest) =>
            if count = mostItems then join (three (text, ", ...", closing))
            else loop (join (three (text, if count = 0 then "" else ", ", show item)), rest, Prim.succ count)
    in
      loop (opening, start, 0)
    end

  fun list show all = items ("[", "]") show (fn [] => NONE | item :: rest => SOME (item, rest)) all

  fun vector show all =
    items ("#[", "]") show (fn i => if i < Prim.vectorLength all then SOME (Prim.vectorAt (all, i), i + 1) else NONE) 0

  fun array show all =
    items ("[|", "|]") show (fn i => if i < Prim.arrayLength all then SOME (Prim.arrayAt (all, i), i + 1) else NONE) 0
end
