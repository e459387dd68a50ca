(* The streams on a program's own writers that are still open, to be flushed when it ends. *)
structure OpenWriters =
struct
  type registration = (unit -> unit) ref

  val registered : registration list ref = ref []

  fun flushAll () = app (fn flush => !flush () handle _ => ()) (!registered)

  fun add (flush : registration) = (registered := flush :: !registered; Exit.set (Exit.flushWriters, flushAll))
  fun remove flush = registered := List.filter (fn other => other <> flush) (!registered)
end
