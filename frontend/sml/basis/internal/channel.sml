(* An open file. What is written waits in a buffer of the runtime's, which is flushed however the program ends. *)
structure Channel =
struct
  (* Closing makes the descriptor negative, which the runtime refuses, so no operation needs a test of its own. *)
  type t = {descriptor : int ref, name : string}

  val stdIn = {descriptor = ref 0, name = "<stdIn>"}
  val stdOut = {descriptor = ref 1, name = "<stdOut>"}
  val stdErr = {descriptor = ref 2, name = "<stdErr>"}

  fun descriptor (channel : t) = !(#descriptor channel)
  fun isClosed channel = descriptor channel < 0

  fun cause (channel, result) = if isClosed channel then IO.ClosedStream else Runtime.failure result

  fun failure (channel : t, function, result) =
    IO.Io {name = #name channel, function = function, cause = cause (channel, result)}

  fun check (channel, function, result) = if result < 0 then raise failure (channel, function, result) else ()

  (* What `print` does once TextIO.stdOut may have been set to another stream. *)
  val printElsewhere : (string -> unit) option ref = ref NONE

  fun print text = check (stdOut, "output", (_foreign "file_print" : int * string -> int) (descriptor stdOut, text))
end
