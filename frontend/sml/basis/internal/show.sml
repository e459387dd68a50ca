(* The helpers of the value printers that the compiler generates. Every exception that carries a value reaches this
   file, so it depends on little. *)
structure Show =
struct
  val mostItems = 12

  fun join (parts : string vector) : string =
    let
      fun total (i, n) =
        if i = Prim.vectorLength parts then n else total (Prim.succ i, Prim.add (n, size (Prim.vectorAt (parts, i))))
      val result = Prim.newArray (total (0, 0))
      fun fill (i, at) =
        if i = Prim.vectorLength parts then Prim.freeze result
        else
          let val part = Prim.vectorAt (parts, i)
          in Prim.copyVector (part, 0, result, at, size part); fill (Prim.succ i, Prim.add (at, size part)) end
    in
      fill (0, 0)
    end

  val three = _prim "VectorOf" : string * string * string -> string vector

  fun digits (radix, n : word) =
    let val last = str (Prim.vectorAt ("0123456789ABCDEF", Prim.toInt (n mod radix)))
    in if n < radix then last else digits (radix, n div radix) ^ last end

  fun int n = if n < 0 then "~" ^ digits (0w10, ~ (Prim.toWord n)) else digits (0w10, Prim.toWord n)
  fun word n = "0wx" ^ digits (0w16, n)

  (* Bytes above 127 pass, so that UTF-8 stays readable. *)
  fun string text =
    let
      val result = Prim.newArray (Prim.add (2, size text * 4))
      fun put (at, c) = (Prim.store (result, at, c); Prim.succ at)
      fun digit (at, n) = put (at, Prim.toChar (Prim.add (48, Prim.toInt (n mod 0w10))))
      fun escape (at, c) =
        if c = #"\"" orelse c = #"\\" then put (at, c)
        else if #"\a" <= c andalso c <= #"\r" then put (at, Prim.vectorAt ("abtnvfr", Prim.subtract (ord c, 7)))
        else let val code = Prim.toWord (ord c) in digit (digit (digit (at, code div 0w100), code div 0w10), code) end
      fun fill (i, at) =
        if i = size text then put (at, #"\"")
        else
          let
            val c = Prim.vectorAt (text, i)
            val plain = c >= #" " andalso c <> #"\127" andalso c <> #"\"" andalso c <> #"\\"
          in
            fill (Prim.succ i, if plain then put (at, c) else escape (put (at, #"\\"), c))
          end
      val count = fill (0, put (0, #"\""))
      val exact = Prim.newArray count
    in
      Prim.copyArray (result, 0, exact, 0, count); Prim.freeze exact
    end

  fun char c = if c > #"\127" then join (three ("#\"\\", int (ord c), "\"")) else "#" ^ string (str c)

  (* Puts an application in parentheses. *)
  fun atom text =
    let fun spaced i = i < size text andalso (Prim.vectorAt (text, i) = #" " orelse spaced (Prim.succ i))
    in if spaced 0 then join (three ("(", text, ")")) else text end

  (* Only by name, since an exception can hold itself through a reference. *)
  val exn = _prim "ExnName" : exn -> string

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
