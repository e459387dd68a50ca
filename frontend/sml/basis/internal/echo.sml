(* How the top level shows what an entry binds. The printers that the compiler generates call these. *)
structure Echo =
struct
  val mostLevels = ref 8
  val mostItems = ref Show.mostItems
  val mostCharacters = ref 1000000000
  val isSilent = ref false

  fun say text = if !isSilent then () else Channel.print text

  fun depth () = !mostLevels
  fun exn e = Show.exn e

  fun string text =
    if size text <= !mostCharacters then Show.string text
    else Show.string (substring (text, 0, if !mostCharacters < 0 then 0 else !mostCharacters) ^ "#")

  fun list show all = Show.listAs ("[", "]", !mostItems) show all
  fun vector show all = Show.vectorAs ("#[", "]", !mostItems) show all
  fun array show all = Show.arrayAs ("[|", "|]", !mostItems) show all
end
