(* The least prime that is no less than a size. *)
structure PrimeSizes : sig val pick : int -> int end =
struct
  fun hasFactor (n, from) = from <= n div from andalso (n mod from = 0 orelse hasFactor (n, from + 1))

  fun pick size = if size <= 2 then 2 else if hasFactor (size, 2) then pick (size + 1) else size
end
