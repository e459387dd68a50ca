(* A local polymorphic function is copied for each of its own types, in each copy of the function around it. *)
fun outer show x =
  let
    fun tag y = (x, y)
    fun even [] = true | even (_ :: rest) = odd rest
    and odd [] = false | odd (_ :: rest) = even rest
  in
    show (#1 (tag 1.0)) ^ #2 (tag "!") ^ Bool.toString (even [x] orelse odd [tag (), tag ()])
  end
val () = print (outer Int.toString 1 ^ " " ^ outer str #"c" ^ " " ^ Int.toString (length []) ^ "\n")
