(* What another compiler needs in place of hash.sml. Its integers are narrower, so it prints `?` for a program in which
   one overflowed. *)
local
  val (hash, overflowed) = (ref (0 : IntInf.int), ref false)
  val modulus = IntInf.pow (2, 64)
  fun signed n = if n >= modulus div 2 then n - modulus else n
in
  fun note n = hash := (!hash * 1000003 + IntInf.fromInt n + 1) mod modulus
  fun noteOverflow () = overflowed := true
  fun report () =
    (print ("hash " ^ (if !overflowed then "?" else IntInf.toString (signed (!hash))) ^ "\n");
     hash := 0;
     overflowed := false)
end

structure Lazy :> sig
  type 'a susp
  exception BlackHole
  val delay : (unit -> 'a) -> 'a susp
  val force : 'a susp -> 'a
end = struct
  datatype 'a state = Waiting of unit -> 'a | Running | Returned of 'a | Raised of exn
  type 'a susp = 'a state ref
  exception BlackHole
  fun delay body = ref (Waiting body)
  fun force susp =
    case !susp of
      Returned value => value
    | Raised e => raise e
    | Running => raise BlackHole
    | Waiting body =>
        let val outcome = (susp := Running; Returned (body ()) handle e => Raised e)
        in
          (* If the body finishes twice, the first outcome holds. *)
          case !susp of Running => susp := outcome | _ => ();
          force susp
        end
end
