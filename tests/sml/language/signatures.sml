(* Ascription thins, reorders and specialises a structure without changing what it computes. *)
fun say s = print (s ^ "\n")
fun ints l = print (String.concatWith " " (map Int.toString l) ^ "\n")
fun bools l = print (String.concatWith " " (map Bool.toString l) ^ "\n")

signature STACK =
sig
  type 'a t
  exception Underflow
  val empty : 'a t
  val push : 'a * 'a t -> 'a t
  val pop : 'a t -> 'a * 'a t
end
signature SIZED = sig include STACK val size : 'a t -> int end
structure Stack :> SIZED =
struct
  type 'a t = int * 'a list
  exception Underflow = Empty
  val hidden = print "a hidden value is still evaluated\n"
  fun pop (n, items) = (hd items, (n - 1, tl items))
  fun push (x, (n, items)) = (n + 1, x :: items)
  fun size (n, _) = n
  val empty = (0, [])
end
val () =
  ints [Stack.size (Stack.push (1.0, Stack.push (2.0, Stack.empty))), #1 (Stack.pop Stack.empty) handle Empty => ~1]
structure Narrow : sig val id : int -> int val pair : 'a -> 'a -> 'a * 'a val none : string list end =
struct fun id x = x fun pair a b = (a, b) val none = [] end
val () = ints [Narrow.id 3, #2 (Narrow.pair 4 5), length Narrow.none]
structure Values : sig type t val Wrap : int -> t val Nothing : t val Oops : exn val get : t -> int end =
struct datatype t = Nothing | Wrap of int exception Oops fun get (Wrap n) = n | get Nothing = raise Oops end
val () = ints [Values.get (Values.Wrap 6)]
val () = ints [Values.get Values.Nothing handle e => size (exnName e)]
signature KEY = sig eqtype t datatype sign = Minus | Plus of t val make : int -> t end
structure Open :> KEY where type t = int = struct type t = int datatype sign = Minus | Plus of t fun make n = n end
structure Closed :> KEY = struct type t = string list datatype sign = Plus of t
  | Minus fun make n = [Int.toString n] end
val () = bools
  [Open.make 1 + 1 = 2, Closed.Plus (Closed.make 1) = Closed.Plus (Closed.make 1), Closed.make 1 = Closed.make 2]
val () = say (case Closed.Minus of Closed.Plus _ => "plus" | Closed.Minus => "minus")
