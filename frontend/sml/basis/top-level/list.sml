(* These use plain recursion: the stack grows as needed, and the optimiser makes loops of most of it. *)
exception Empty

fun null [] = true
  | null _ = false

fun hd (x :: _) = x
  | hd [] = raise Empty

fun tl (_ :: rest) = rest
  | tl [] = raise Empty

fun length items =
  let
    fun loop ([], n) = n
      | loop (_ :: rest, n) = loop (rest, Prim.succ n)
  in
    loop (items, 0)
  end

fun rev items =
  let
    fun loop ([], result) = result
      | loop (x :: rest, result) = loop (rest, x :: result)
  in
    loop (items, [])
  end

fun op @ (front, []) = front
  | op @ (front, back) =
      let
        fun loop [] = back
          | loop (x :: rest) = x :: loop rest
      in
        loop front
      end

fun app (f : 'a -> unit) items =
  let
    fun loop [] = ()
      | loop (x :: rest) = (f x; loop rest)
  in
    loop items
  end

fun map f items =
  let
    fun loop [] = []
      | loop (x :: rest) = f x :: loop rest
  in
    loop items
  end

fun foldl f initial items =
  let
    fun loop ([], result) = result
      | loop (x :: rest, result) = loop (rest, f (x, result))
  in
    loop (items, initial)
  end

fun foldr f initial items =
  let
    fun loop [] = initial
      | loop (x :: rest) = f (x, loop rest)
  in
    loop items
  end
