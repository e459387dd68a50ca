signature EITHER =
sig
  datatype ('left, 'right) either = INL of 'left | INR of 'right
  val isLeft : ('left, 'right) either -> bool
  val isRight : ('left, 'right) either -> bool
  val asLeft : ('left, 'right) either -> 'left option
  val asRight : ('left, 'right) either -> 'right option
  val map : ('a -> 'c) * ('b -> 'd) -> ('a, 'b) either -> ('c, 'd) either
  val mapLeft : ('a -> 'c) -> ('a, 'b) either -> ('c, 'b) either
  val mapRight : ('b -> 'd) -> ('a, 'b) either -> ('a, 'd) either
  val app : ('left -> unit) * ('right -> unit) -> ('left, 'right) either -> unit
  val appLeft : ('left -> unit) -> ('left, 'right) either -> unit
  val appRight : ('right -> unit) -> ('left, 'right) either -> unit
  val fold : ('left * 'b -> 'b) * ('right * 'b -> 'b) -> 'b -> ('left, 'right) either -> 'b
  val proj : ('a, 'a) either -> 'a
  val partition : ('left, 'right) either list -> 'left list * 'right list
end

structure Either :> EITHER =
struct
  datatype ('left, 'right) either = INL of 'left | INR of 'right

  fun either (left, _) (INL x) = left x
    | either (_, right) (INR x) = right x

  fun asLeft choice = either (SOME, fn _ => NONE) choice
  fun asRight choice = either (fn _ => NONE, SOME) choice
  fun isLeft choice = isSome (asLeft choice)
  fun isRight choice = not (isLeft choice)
  fun partition choices = (List.mapPartial asLeft choices, List.mapPartial asRight choices)

  fun map (left, right) choice = either (INL o left, INR o right) choice
  fun mapLeft f choice = either (INL o f, INR) choice
  fun mapRight f choice = either (INL, INR o f) choice
  val app = either
  fun appLeft f choice = either (f, ignore) choice
  fun appRight f choice = either (ignore, f) choice
  fun fold (left, right) initial choice = either (fn x => left (x, initial), fn x => right (x, initial)) choice
  fun proj choice = either (fn x => x, fn x => x) choice
end

signature FN =
sig
  val id : 'a -> 'a
  val const : 'a -> 'b -> 'a
  val apply : ('a -> 'b) * 'a -> 'b
  val o : ('b -> 'c) * ('a -> 'b) -> 'a -> 'c
  val curry : ('a * 'b -> 'c) -> 'a -> 'b -> 'c
  val uncurry : ('a -> 'b -> 'c) -> 'a * 'b -> 'c
  val flip : ('a * 'b -> 'c) -> 'b * 'a -> 'c
  val repeat : int -> ('a -> 'a) -> 'a -> 'a
  val equal : ''a -> ''a -> bool
  val notEqual : ''a -> ''a -> bool
end

structure Fn : FN =
struct
  fun id x = x
  fun const x _ = x
  fun apply (f, x) = f x
  val op o = op o
  fun curry f x y = f (x, y)
  fun uncurry f (x, y) = f x y
  fun flip f (x, y) = f (y, x)
  fun equal x y = x = y
  fun notEqual x y = x <> y

  fun times count f x = if count = 0 then x else times (count - 1) f (f x)
  fun repeat count = if count < 0 then raise Domain else times count
end

signature REF =
sig
  datatype ref = datatype ref
  val ! : 'a ref -> 'a
  val := : 'a ref * 'a -> unit
  val exchange : 'a ref * 'a -> 'a
  val swap : 'a ref * 'a ref -> unit
  val app : ('a -> unit) -> 'a ref -> unit
  val map : ('a -> 'b) -> 'a ref -> 'b ref
  val modify : ('a -> 'a) -> 'a ref -> unit
end

structure Ref : REF =
struct
  datatype ref = datatype ref

  val ! = !
  val op := = op :=
  fun exchange (cell, x) = !cell before cell := x
  fun swap (one, other) = one := exchange (other, !one)
  fun app f cell = f (!cell)
  fun map f cell = ref (f (!cell))
  fun modify f cell = cell := f (!cell)
end

signature OPTION =
sig
  include OPTION
  val isNone : 'a option -> bool
  val fold : ('a * 'b -> 'b) -> 'b -> 'a option -> 'b
end

structure Option : OPTION =
struct
  open Option

  fun isNone item = not (isSome item)
  fun fold f initial item = case item of SOME x => f (x, initial) | NONE => initial
end
