structure EditDistance :
sig
  (* The fewest insertions, deletions, replacements and swaps of neighbours, where no part is edited twice. *)
  val distance : string * string -> int
end =
struct
  fun distance (one, other) =
    let
      fun same (i, j) = String.sub (one, i - 1) = String.sub (other, j - 1)

      (* Row i holds the distances from i characters of `one` to each prefix of `other`. *)
      fun rows (i, older, old) =
        if i > size one then Array.sub (old, size other)
        else
          let
            val new = Array.array (size other + 1, i)
            fun cell j =
              let
                val replaced = Array.sub (old, j - 1) + (if same (i, j) then 0 else 1)
                val least = Int.min (replaced, Int.min (Array.sub (old, j), Array.sub (new, j - 1)) + 1)
                val isSwap = i > 1 andalso j > 1 andalso same (i, j - 1) andalso same (i - 1, j)
              in
                if isSwap then Int.min (least, Array.sub (older, j - 2) + 1) else least
              end
          in
            Array.modifyi (fn (0, _) => i | (j, _) => cell j) new;
            rows (i + 1, old, new)
          end

      val first = Array.tabulate (size other + 1, fn j => j)
    in
      rows (1, first, first)
    end
end
