(* Ways to make an array, which the caller may freeze into a vector. *)
structure Build =
struct
  (* Only for a function of the library's own, which returns once. *)
  fun generate (count, element) =
    let
      val result = Prim.newArray count
      fun fill i = if i < count then (Prim.store (result, i, element i); fill (Prim.succ i)) else result
    in
      fill 0
    end

  (* Where `element` may return twice, no place of a buffer is written twice: a return that finds its place taken
     goes on in a copy of what lies before it. The result is a copy too, since the caller may change it. *)
  fun tabulate (count, element) =
    if (_prim "MayReturnTwice" : unit -> bool) () then
      let
        fun copy (buffer, used) =
          let val other = Prim.newArray count in Prim.copyArray (buffer, 0, other, 0, used); other end
        fun fill (buffer, filled, i) =
          if i < count then
            let
              val x = element i
              val (buffer, filled) = if !filled = i then (buffer, filled) else (copy (buffer, i), ref i)
            in
              Prim.store (buffer, i, x); filled := Prim.succ i; fill (buffer, filled, Prim.succ i)
            end
          else copy (buffer, count)
      in
        fill (Prim.newArray count, ref 0, 0)
      end
    else generate (count, element)

  fun fromList items =
    let
      fun count ([], n) = n
        | count (_ :: rest, n) = count (rest, Prim.succ n)
      val result = Prim.newArray (count (items, 0))
      fun fill ([], _) = result
        | fill (item :: rest, i) = (Prim.store (result, i, item); fill (rest, Prim.succ i))
    in
      fill (items, 0)
    end

  (* Joins parts of vectors, each of which `base` gives as a vector, a start and a length. *)
  fun concat base parts =
    let
      fun total ([], n) = n
        | total (part :: rest, n) = let val (_, _, count) = base part in total (rest, Prim.add (n, count)) end
      val result = Prim.newArray (total (parts, 0))
      fun fill ([], _) = result
        | fill (part :: rest, at) =
            let val (source, start, count) = base part
            in Prim.copyVector (source, start, result, at, count); fill (rest, Prim.add (at, count)) end
    in
      fill (parts, 0)
    end

  fun whole source = (source, 0, Prim.vectorLength source)

  (* A part of a vector, unchecked, which is the vector itself if it is all of it. *)
  fun part (source, start, count) =
    if count = Prim.vectorLength source then source
    else
      let val result = Prim.newArray count
      in Prim.copyVector (source, start, result, 0, count); Prim.freeze result end
end
