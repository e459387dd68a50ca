signature CONT =
sig
  type 'a cont
  val callcc : ('a cont -> 'a) -> 'a
  val throw : 'a cont -> 'a -> 'b
  (* A continuation that calls the function in no context, and then ends the program. *)
  val isolate : ('a -> unit) -> 'a cont
end

signature SUSP =
sig
  type 'a susp
  val delay : (unit -> 'a) -> 'a susp
  val force : 'a susp -> 'a
end

structure SMLofNJ :
sig
  structure Cont : CONT
  structure Susp : SUSP
  (* Ends the program, and leaves an executable of this name that calls the function with its command line. *)
  val exportFn : string * (string * string list -> OS.Process.status) -> unit
end =
struct
  structure Cont =
  struct
    type 'a cont = 'a cont

    val callcc = _prim "CallCc" : ('a cont -> 'a) -> 'a

    fun throw k x = (_prim "Throw" : 'a cont * (unit -> 'a) -> 'b) (k, fn () => x)

    fun isolate f =
      callcc (fn caller => let val x = callcc (fn k => throw caller k) in EmptyContext.call (fn () => f x) end)
  end

  structure Susp = Lazy

  (* The executable is this same program, which this time goes on to the function. *)
  fun exportFn (name, main) =
    if (_foreign "request_export" : string -> bool) name then OS.Process.exit OS.Process.success
    else EmptyContext.call (fn () => OS.Process.exit (main (CommandLine.name (), CommandLine.arguments ())))
end
