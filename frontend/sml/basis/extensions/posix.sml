(* Only the way to end with a chosen status, for which programs turn to Posix. *)
structure Posix :
sig
  structure Process : sig val exit : word8 -> 'a end
end =
struct
  structure Process = struct fun exit status = Exit.terminate (Word8.toInt status) end
end
