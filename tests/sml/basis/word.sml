fun line parts = print (String.concatWith " " parts ^ "\n")
functor Check (W : WORD) =
struct
  val w = W.fromInt
  val top = W.<< (w 1, Word.fromInt (W.wordSize - 1))
  val () = line (map W.toString [w ~1, W.+ (w ~1, w 2), W.* (top, w 2), W.~ (w 1), W.div (top, w 3), W.notb top])
  val () = line (map W.toString [W.~>> (top, 0w2), W.~>> (top, 0w64), W.>> (top, 0w2), W.>> (top, 0w64),
                                 W.<< (w 1, 0w64)])
  val () = line [Int.toString (W.toIntX top), Int.toString (W.toInt top) handle Overflow => "Overflow",
                 IntInf.toString (W.toLargeInt top),
                 LargeWord.toString (W.toLargeX top), W.toString (W.fromLargeInt ~36893488147419103235),
                 Bool.toString (W.< (w 1, top))]
  val () = line [W.fmt StringCvt.DEC (valOf (W.fromString (W.toString (w ~1)))),
                 W.toString (valOf (W.fromString (W.toString top ^ "0"))) handle Overflow => "Overflow"]
end
structure Widest = Check (Word)
structure Half = Check (Word32)
structure Odd = Check (Word5)

val () = line (map (fn s => getOpt (Option.map Word8.toString (Word8.fromString s), "none"))
                 ["0wxff", " 0X1a", "0w1", "-1"])
val () = line [Word8.toString (0w200 + 0w100), Word16.toString (0w0 - 0w1),
               Word.toString (0w1 div 0w0) handle Div => "Div"]
