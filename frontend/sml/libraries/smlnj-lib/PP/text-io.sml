structure StringToken : PP_TOKEN =
struct
  type token = string
  type style = unit
  fun string (text : string) = text
  fun style _ = ()
  val size = size
end

structure SimpleTextIODev :
sig
  include PP_DEVICE
  val openDev : {dst : TextIO.outstream, wid : int} -> device
end =
struct
  datatype device = Device of {dst : TextIO.outstream, wid : int}
  type style = unit

  val openDev = Device

  fun sameStyle _ = true
  fun pushStyle _ = ()
  fun popStyle _ = ()
  fun defaultStyle _ = ()

  fun lineWidth (Device {wid, ...}) = SOME wid
  fun string (Device {dst, ...}, text) = TextIO.output (dst, text)
  fun char (device, letter) = string (device, str letter)
  fun space (device, count) = string (device, StringCvt.padLeft #" " count "")
  fun newline device = string (device, "\n")
  fun flush (Device {dst, ...}) = TextIO.flushOut dst
end

structure TextIOPP :
sig
  include PP_STREAM where type token = string
  val openOut : {dst : TextIO.outstream, wid : int} -> stream
end =
struct
  structure Stream = PPStreamFn (structure Token = StringToken structure Device = SimpleTextIODev)
  open Stream

  val openOut = openStream o SimpleTextIODev.openDev
end
