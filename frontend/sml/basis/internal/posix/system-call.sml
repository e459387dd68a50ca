(* What the structures that call the system share. *)
structure SystemCall =
struct
  (* The value that a name has in C on the target, or ~1 if the runtime does not know it. *)
  val constant = _pure_foreign "system_constant" : string -> int

  fun error name = Runtime.failure (~ (constant name))
  fun wouldBlock result = result = ~ (constant "EAGAIN")

  (* For a name that the program gives. *)
  fun setting name = let val value = constant name in if value < 0 then raise error "EINVAL" else value end

  (* An answer of several strings, each of which a NUL ends. *)
  fun strings result =
    let val parts = String.fields (fn c => c = #"\000") (Runtime.checkedText result)
    in List.take (parts, length parts - 1) end

  fun numberIn text = valOf (Int.fromString text)

  (* Has a call fill an array of numbers, and gives access to them. *)
  fun filling count (call : int array -> int) =
    let val fields = Array.array (count, 0)
    in Runtime.check (call fields); fn i => Array.sub (fields, i) end

  (* Rounded up, so that a short time is not taken for none. *)
  fun seconds time = Limbs.toInt (Time.toSeconds (Time.+ (time, Nanoseconds.toTime 999999999)))
  fun ofSeconds count = Time.fromSeconds (Limbs.fromInt count)
end
