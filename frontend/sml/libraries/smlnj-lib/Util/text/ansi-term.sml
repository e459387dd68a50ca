(* The graphic renditions of ECMA-48. *)
structure ANSITerm :
sig
  datatype color = Black | Red | Green | Yellow | Blue | Magenta | Cyan | White | Default
  datatype style =
    FG of color | BG of color | BF | DIM | NORMAL | UL | UL_OFF | BLINK | BLINK_OFF | REV | REV_OFF | INVIS | INVIS_OFF
  | RESET
  val toString : style list -> string
  val setStyle : TextIO.outstream * style list -> unit
end =
struct
  datatype color = Black | Red | Green | Yellow | Blue | Magenta | Cyan | White | Default
  datatype style =
    FG of color | BG of color | BF | DIM | NORMAL | UL | UL_OFF | BLINK | BLINK_OFF | REV | REV_OFF | INVIS | INVIS_OFF
  | RESET

  val colorCode =
    fn Black => 0 | Red => 1 | Green => 2 | Yellow => 3 | Blue => 4 | Magenta => 5
     | Cyan => 6 | White => 7 | Default => 9

  fun code (FG color) = 30 + colorCode color
    | code (BG color) = 40 + colorCode color
    | code RESET = 0
    | code BF = 1
    | code DIM = 2
    | code UL = 4
    | code BLINK = 5
    | code REV = 7
    | code INVIS = 8
    | code NORMAL = 22
    | code UL_OFF = 24
    | code BLINK_OFF = 25
    | code REV_OFF = 27
    | code INVIS_OFF = 28

  fun toString [] = toString [RESET]
    | toString styles = "\027[" ^ String.concatWith ";" (map (Int.toString o code) styles) ^ "m"

  fun setStyle (stream, styles) = TextIO.output (stream, toString styles)
end
