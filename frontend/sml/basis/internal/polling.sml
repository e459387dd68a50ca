structure Polling : OS_IO =
struct
  type iodesc = Descriptor.t

  fun hash descriptor = Prim.toWord (Descriptor.toInt descriptor)
  fun compare (a, b) = Int.compare (Descriptor.toInt a, Descriptor.toInt b)

  (* Numbered as by the runtime. *)
  type iodesc_kind = int

  structure Kind =
  struct
    val file = 0
    val dir = 1
    val symlink = 2
    val tty = 3
    val pipe = 4
    val socket = 5
    val device = 6
  end

  fun kind descriptor = Runtime.checked ((_foreign "file_kind" : int -> int) (Descriptor.toInt descriptor))

  (* The conditions are the bits of poll(2). *)
  type poll_desc = {descriptor : iodesc, conditions : int}
  type poll_info = {asked : poll_desc, met : int}
  exception Poll

  val (input, priority, output) = (1, 2, 4)

  fun pollDesc descriptor = SOME {descriptor = descriptor, conditions = 0}
  fun pollToIODesc (asked : poll_desc) = #descriptor asked
  fun infoToPollDesc (info : poll_info) = #asked info

  fun ask condition {descriptor, conditions} = {descriptor = descriptor, conditions = Bits.orb (conditions, condition)}
  fun pollIn asked = ask input asked
  fun pollOut asked = ask output asked
  fun pollPri asked = ask priority asked

  fun has condition (info : poll_info) = Bits.andb (#met info, condition) <> 0
  fun isIn info = has input info
  fun isOut info = has output info
  fun isPri info = has priority info

  fun poll (questions : poll_desc list, timeout) =
    let
      val descriptors = vector (map (Descriptor.toInt o pollToIODesc) questions)
      val conditions = Build.fromList (map #conditions questions)
      val wait = case timeout of SOME time => Int.max (0, Nanoseconds.fromTime time) | NONE => ~1
    in
      Runtime.check ((_foreign "file_poll" : int vector * int array * int -> int) (descriptors, conditions, wait));
      List.mapPartial (fn (asked, met) => if met = 0 then NONE else SOME {asked = asked, met = met})
        (ListPair.zip (questions, Array.foldr op :: [] conditions))
    end
end
