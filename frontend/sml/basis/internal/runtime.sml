(* The conventions of foreign functions. One that fails returns its error number, negated. One whose result is text
   keeps the text and returns its size. *)
structure Runtime =
struct
  exception SysErr of string * int option

  fun takeText count : string =
    let val text = Prim.newArray count
    in (_foreign "take_text" : char array -> unit) text; Prim.freeze text end

  fun errorMessage number = takeText ((_foreign "error_message" : int -> int) number)

  fun failure result =
    let val number = Prim.subtract (0, result)
    in SysErr (errorMessage number, SOME number) end

  fun checked result = if result < 0 then raise failure result else result
  fun check result = if result < 0 then raise failure result else ()
  fun checkedText result = takeText (checked result)
end
