(* The functions that fill a sequence, written over lists. They are plainly right when a continuation returns into them
   twice, so a program that uses `callcc` takes its expected output from these. *)
local
  fun each (length, element) =
    let fun from (i, done) = if i < length then from (i + 1, element i :: done) else rev done
    in from (0, []) end
in
  structure List = struct
    open List
    val tabulate = each
    fun map f items = each (length items, fn i => f (nth (items, i)))
  end
  val map = List.map
  structure Vector = struct
    open Vector
    fun tabulate arguments = fromList (each arguments)
    fun mapi f vector = tabulate (length vector, fn i => f (i, sub (vector, i)))
    fun map f = mapi (fn (_, item) => f item)
  end
  structure Array = struct
    open Array
    fun tabulate arguments = fromList (each arguments)
  end
  structure CharVector = struct
    open CharVector
    fun tabulate arguments = fromList (each arguments)
  end
  structure String = struct
    open String
    fun map f text = CharVector.tabulate (size text, fn i => f (sub (text, i)))
  end
end
