structure Control :
sig
  (* How much of a value the top level shows. A reference cannot be converted to another default type. *)
  structure Print :
  sig
    val printLength : int64 ref
    val printDepth : int64 ref
    val stringDepth : int64 ref
  end
end =
struct
  structure Print =
  struct
    val printLength = Echo.mostItems
    val printDepth = Echo.mostLevels
    val stringDepth = Echo.mostCharacters
  end
end
