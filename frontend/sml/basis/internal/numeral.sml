(* Writing 64-bit numbers. *)
structure Numeral =
struct
  fun base StringCvt.BIN = 2
    | base StringCvt.OCT = 8
    | base StringCvt.DEC = 10
    | base StringCvt.HEX = 16

  fun digit value = Prim.vectorAt ("0123456789ABCDEF", value)

  fun format (radix, negative, magnitude : word) : string =
    let
      val radix = Prim.toWord radix
      fun count (rest, n) = if rest < radix then n else count (rest div radix, Prim.succ n)
      val width = count (magnitude, if negative then 2 else 1)
      val text = Prim.newArray width
      fun fill (rest, i) =
        let val higher = rest div radix
        in
          Prim.store (text, i, digit (Prim.toInt (rest - higher * radix)));
          if higher = 0w0 then Prim.freeze text else fill (higher, Prim.pred i)
        end
    in
      Prim.store (text, 0, #"~"); fill (magnitude, Prim.pred width)
    end

  fun signed (radix, n) = format (radix, n < 0, Prim.toWord (if n < 0 then Prim.subtract (0, n) else n))

  fun padded (radix, width, n) = StringCvt.padLeft #"0" width (signed (radix, n))
end
