(* Nested structures, sharing of structures, and effects in the order of declaration. *)
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")

signature UNIT = sig type t val make : int -> t val read : t -> int end
signature SOURCE = sig structure U : UNIT val value : U.t end
functor Join (structure A : SOURCE structure B : SOURCE sharing A.U = B.U) =
struct val sum = A.U.read B.value + B.U.read A.value end
structure Tens :> UNIT = struct type t = real * int fun make n = (0.5, 10 * n) fun read (_, n) = n end
functor Source (val n : int) = struct structure U = Tens val value = (print (Int.toString n ^ " "); U.make n) end
structure Joined = Join (structure B = Source (val n = 1) structure A = Source (val n = 2))
val () = ints [Joined.sum]
structure Outer =
struct
  local structure State = struct val cell = ref 0 end
  in
    structure Writer = struct fun bump () = State.cell := !State.cell + 1 end
    structure Reader = struct open State val early = (Writer.bump (); !cell) end
  end
end
structure Alias = Outer.Reader
val () = Outer.Writer.bump ()
val () = ints [Alias.early, !Alias.cell]
