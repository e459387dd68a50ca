(* The functions that a program exports to C, each known by the address at which C calls it. *)
structure Callbacks =
struct
  (* Each reads its arguments from the runtime, and gives the bits of its result. *)
  val exported : (int * (unit -> int)) list ref = ref []

  fun export (address, function) =
    exported := (address, function) :: List.filter (fn (other, _) => other <> address) (!exported)

  fun answer address =
    case List.find (fn (other, _) => other = address) (!exported) of
      SOME (_, function) => function ()
    | NONE => raise Fail "C has called an exported function before `_export` was applied"

  (* An exception that a callback does not handle ends the call of C, and goes on in its caller. *)
  fun serve 0 = (_foreign "c_result" : unit -> int) ()
    | serve address =
        let val bits = answer address handle e => ((_foreign "c_abandon" : unit -> unit) (); raise e)
        in serve ((_foreign "c_resume" : int -> int) bits) end

  (* Makes a reentrant call, whose arguments have been passed. *)
  fun call address = serve ((_foreign "c_start" : int -> int) address)
end
