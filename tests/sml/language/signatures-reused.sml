(* Values that pass through one signature again and again keep their code and their type arguments. *)
signature STACK =
sig
  type 'a t
  type label
  datatype 'a view = Empty | Top of 'a * 'a t
  exception Lost of label
  val label : label
  val empty : 'a t
  val push : 'a * 'a t -> 'a t
  val view : 'a t -> 'a view
  val swap : 'a * 'b -> 'b * 'a
  val show : label -> string
end
structure Plain =
struct
  type 'a t = 'a list
  type label = int
  datatype 'a view = Top of 'a * 'a t | Empty
  exception Lost of label
  val (label, empty, push) = (1, [], op ::)
  fun view [] = Empty | view (top :: rest) = Top (top, rest)
  fun swap (x, y) = (y, x)
  val show = Int.toString
end
signature BOTH = sig structure A : STACK structure B : STACK sharing type A.label = B.label end
functor Same (S : STACK) : STACK = S
functor Sealed (S : STACK) :> STACK where type label = S.label = struct open S end
functor Relabelled (S : STACK) : sig include STACK val old : S.label end =
  struct open S val old = label type label = string val label = "new" exception Lost of label fun show text = text end
functor Crossed (P : BOTH) : BOTH = struct structure A = P.B structure B = P.A end
structure P = Crossed (Crossed (Crossed (structure A = Same (Plain) structure B = Sealed (Sealed (Same (Plain))))))
functor Use (S : STACK) =
struct
  fun top stack = case S.view stack of S.Top (top, _) => top | S.Empty => raise S.Lost S.label
  val (text, number) = S.swap (top (S.push (2.5, S.empty)), top (S.push ("top", S.empty)))
  val () = print (concat [text, " ", Real.toString number, " ", top S.empty handle S.Lost it => S.show it, "\n"])
end
structure A = Use (P.A) and B = Use (P.B) and C = Use (Sealed (Relabelled (P.A)))
val () = print (Int.toString (P.A.label + hd (P.B.push (P.B.label, P.B.empty))) ^ "\n")
