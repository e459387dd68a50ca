functor PPDescFn (S : PP_STREAM) :> PP_DESC
  where type PPS.device = S.device where type PPS.stream = S.stream where type PPS.token = S.token
  where type PPS.style = S.style where type PPS.indent = S.indent =
struct
  structure PPS = S

  type pp_desc = S.stream -> unit
  type token = S.token
  type style = S.style
  type indent = S.indent

  fun description (stream, write : pp_desc) = write stream

  fun between (start, parts, finish) stream =
    (start stream; app (fn part => description (stream, part)) parts; finish stream)

  fun boxed start (indent, parts) = between (fn stream => start stream indent, parts, S.closeBox)

  fun hBox parts = between (S.openHBox, parts, S.closeBox)
  val vBox = boxed S.openVBox
  val hvBox = boxed S.openHVBox
  val hovBox = boxed S.openHOVBox
  val box = boxed S.openBox

  fun token item stream = S.token stream item
  fun string text stream = S.string stream text
  fun style (chosen, parts) = between (fn stream => S.pushStyle (stream, chosen), parts, S.popStyle)

  fun break spacing stream = S.break stream spacing
  fun space count stream = S.space stream count
  val cut = S.cut
  val newline = S.newline
  fun nbSpace count stream = S.nbSpace stream count
  fun control action stream = S.control stream action
end
