(* The classes of character that scanning needs, beneath Char. *)
structure Ascii =
struct
  fun within (low, high) c = Prim.atMost (Prim.subtract (ord c, ord low), Prim.subtract (ord high, ord low))

  fun isSpace c = c = #" " orelse within (#"\t", #"\r") c
  fun isDigit c = within (#"0", #"9") c
  fun isUpper c = within (#"A", #"Z") c
  fun isLower c = within (#"a", #"z") c
  fun isPrint c = within (#" ", #"~") c
  fun toLower c = if isUpper c then Prim.toChar (Prim.add (ord c, 32)) else c

  (* What is no digit in any radix has a value beyond them all. *)
  fun digitValue c =
    if isDigit c then Prim.subtract (ord c, ord #"0")
    else if within (#"a", #"f") (toLower c) then Prim.subtract (ord (toLower c), ord #"a" - 10)
    else 16
end
