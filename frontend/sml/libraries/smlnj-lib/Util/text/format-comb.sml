(* Formats whose types tell their arguments, after Danvy (1998). Fragments are joined with `o`. *)
signature FORMAT_COMB =
sig
  type 'a format
  type ('a, 'b) fragment = 'a format -> 'b format
  type 'a glue = ('a, 'a) fragment
  type ('a, 't) element = ('a, 't -> 'a) fragment
  type 'a gg
  val format : (string, 'a) fragment -> 'a
  val format' : (string list -> 'b) -> ('b, 'a) fragment -> 'a
  val using : ('t -> string) -> ('a, 't) element
  val int : ('a, int) element
  val real : ('a, real) element
  val bool : ('a, bool) element
  val string : ('a, string) element
  val string' : ('a, string) element
  val char : ('a, char) element
  val char' : ('a, char) element
  val int' : StringCvt.radix -> ('a, int) element
  val real' : StringCvt.realfmt -> ('a, real) element
  val list : ('a, 'x) element -> ('a, 'x list) element
  val option : ('a, 'x) element -> ('a, 'x option) element
  val seq : (('x * 'a gg -> 'a gg) -> 'a gg -> 's -> 'a gg) -> 'a glue -> ('a, 'x) element -> ('a, 's) element
  val glue : ('a, 't) element -> 't -> 'a glue
  val elem : ('t -> 'a glue) -> ('a, 't) element
  val nothing : 'a glue
  val text : string -> 'a glue
  val sp : int -> 'a glue
  val nl : 'a glue
  val tab : 'a glue
  val listg : ('t -> 'a glue) -> 't list -> 'a glue
  val optiong : ('t -> 'a glue) -> 't option -> 'a glue
  val seqg : (('x * 'a gg -> 'a gg) -> 'a gg -> 's -> 'a gg) -> 'a glue -> ('x -> 'a glue) -> 's -> 'a glue
  type place
  val left : place
  val center : place
  val right : place
  val pad : place -> int -> ('a, 't) fragment -> ('a, 't) fragment
  val trim : place -> int -> ('a, 't) fragment -> ('a, 't) fragment
  val fit : place -> int -> ('a, 't) fragment -> ('a, 't) fragment
  val padl : int -> ('a, 't) fragment -> ('a, 't) fragment
  val padr : int -> ('a, 't) fragment -> ('a, 't) fragment
end

structure FormatComb :> FORMAT_COMB =
struct
  (* What remains to be done with the pieces so far, of which the last comes first. *)
  type 'a format = string list -> 'a
  type ('a, 'b) fragment = 'a format -> 'b format
  type 'a glue = ('a, 'a) fragment
  type ('a, 't) element = ('a, 't -> 'a) fragment
  type 'a gg = 'a glue option

  fun format' consume fragment = fragment (consume o rev) []
  fun format fragment = format' concat fragment

  fun nothing continue = continue
  fun text piece continue pieces = continue (piece :: pieces)
  fun sp count = text (StringCvt.padLeft #" " count "")
  fun nl continue = text "\n" continue
  fun tab continue = text "\t" continue

  fun glue element value continue pieces = element continue pieces value
  fun elem glueOf continue pieces value = glueOf value continue pieces
  fun using show = elem (text o show)
  fun int continue = using Int.toString continue
  fun real continue = using Real.toString continue
  fun bool continue = using Bool.toString continue
  fun string continue = elem text continue
  fun string' continue = using String.toString continue
  fun char continue = using str continue
  fun char' continue = using Char.toString continue
  fun int' radix = using (Int.fmt radix)
  fun real' style = using (Real.fmt style)

  fun seqg fold separator glueOf items =
    let
      fun add (item, NONE) = SOME (glueOf item)
        | add (item, SOME rest) = SOME (glueOf item o separator o rest)
    in
      getOpt (fold add NONE items, nothing)
    end

  fun listg glueOf items = text "[" o seqg foldr (text ", ") glueOf items o text "]"

  fun optiong _ NONE = text "NONE"
    | optiong glueOf (SOME value) = text "SOME(" o glueOf value o text ")"

  fun seq fold separator element = elem (seqg fold separator (glue element))
  fun list element = elem (listg (glue element))
  fun option element = elem (optiong (glue element))

  (* How much of what is added or removed falls on the left. *)
  type place = int -> int
  fun left count = count
  fun center count = count div 2
  fun right _ = 0

  fun padded place width piece =
    StringCvt.padRight #" " width (StringCvt.padLeft #" " (size piece + place (width - size piece)) piece)

  fun trimmed place width piece =
    if size piece <= width then piece else substring (piece, place (size piece - width), width)

  fun adjust change fragment continue pieces = fragment (fn own => continue (change (concat (rev own)) :: pieces)) []
  fun pad place width = adjust (padded place width)
  fun trim place width = adjust (trimmed place width)
  fun fit place width = adjust (trimmed place width o padded place width)
  fun padl width = pad left width
  fun padr width = pad right width
end
