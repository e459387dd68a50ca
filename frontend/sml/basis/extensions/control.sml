structure Control :
sig
  (* How much of a value the top level shows. *)
  structure Print :
  sig
    val printLength : int ref
    val printDepth : int ref
    val stringDepth : int ref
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
