(* References that can be made one. Each union tells whether they were apart before. *)
signature UREF =
sig
  type 'a uref
  val uRef : 'a -> 'a uref
  val equal : 'a uref * 'a uref -> bool
  val !! : 'a uref -> 'a
  val update : 'a uref * 'a -> unit
  val unify : ('a * 'a -> 'a) -> 'a uref * 'a uref -> bool
  val union : 'a uref * 'a uref -> bool
  (* Keeps the contents of the second. *)
  val link : 'a uref * 'a uref -> bool
end

structure URef : UREF =
struct
  datatype 'a node = Root of {rank : int, contents : 'a} | Child of 'a node ref
  type 'a uref = 'a node ref

  fun uRef contents = ref (Root {rank = 0, contents = contents})

  fun find (cell as ref (Root {rank, contents})) = (cell, rank, contents)
    | find (cell as ref (Child parent)) =
        let val found as (root, _, _) = find parent
        in cell := Child root; found end

  fun !! cell = #3 (find cell)
  fun equal (one, other) = #1 (find one) = #1 (find other)

  fun update (cell, contents) =
    let val (root, rank, _) = find cell
    in root := Root {rank = rank, contents = contents} end

  fun unify combine (one, other) =
    let
      (* First, since the function may itself join references. *)
      val contents = combine (!! one, !! other)
      val ((a, rankA, _), (b, rankB, _)) = (find one, find other)
      val (root, child) = if rankA > rankB then (a, b) else (b, a)
      val rank = if rankA = rankB andalso a <> b then rankA + 1 else Int.max (rankA, rankB)
    in
      child := Child root;
      root := Root {rank = rank, contents = contents};
      a <> b
    end

  fun link cells = unify (fn (_, second) => second) cells
  val union = link
end

signature PROP_LIST =
sig
  type holder
  val newHolder : unit -> holder
  val hasProps : holder -> bool
  val clearHolder : holder -> unit
  val sameHolder : holder * holder -> bool
  val newProp :
    ('a -> holder) * ('a -> 'b)
    -> {peekFn : 'a -> 'b option, getFn : 'a -> 'b, setFn : 'a * 'b -> unit, clrFn : 'a -> unit}
  val newFlag : ('a -> holder) -> {getFn : 'a -> bool, setFn : 'a * bool -> unit}
end

structure PropList :> PROP_LIST =
struct
  (* Each property is an exception constructor of its own. *)
  type holder = exn list ref

  fun newHolder () : holder = ref []
  fun hasProps (holder : holder) = not (null (!holder))
  fun clearHolder (holder : holder) = holder := []
  fun sameHolder (one : holder, other) = one = other

  fun newProp (holderOf : 'a -> holder, initial : 'a -> 'b) =
    let
      exception Property of 'b
      fun search [] = NONE
        | search (Property value :: _) = SOME value
        | search (_ :: rest) = search rest
      fun others holder = List.filter (fn Property _ => false | _ => true) (!holder)
      fun peek owner = search (!(holderOf owner))
      fun clear owner = let val holder = holderOf owner in holder := others holder end
      fun set (owner, value) = let val holder = holderOf owner in holder := Property value :: others holder end
      fun get owner =
        case peek owner of
          SOME value => value
        | NONE => let val value = initial owner in set (owner, value); value end
    in
      {peekFn = peek, getFn = get, setFn = set, clrFn = clear}
    end

  fun newFlag holderOf =
    let val {peekFn, setFn, clrFn, ...} = newProp (holderOf, ignore)
    in {getFn = isSome o peekFn, setFn = fn (owner, on) => if on then setFn (owner, ()) else clrFn owner} end
end
