fun line parts = print (String.concatWith " " parts ^ "\n")
fun outcome f = (ignore (f ()); "done") handle OS.SysErr (_, SOME e) => OS.errorName e | e => exnName e
val (int, bool) = (Int.toString, Bool.toString)
open Posix.TTY
structure FS = Posix.FileSys
val terminal = FS.openf ("/dev/ptmx", FS.O_RDWR, FS.O.noctty)
val {iflag, oflag, cflag, lflag, cc, ispeed, ospeed} = fieldsOf (TC.getattr terminal)
val quiet =
  termios {iflag = I.flags [iflag, I.igncr], oflag = oflag, cflag = cflag, lflag = L.clear (L.echo, lflag),
           cc = V.update (cc, [(V.eof, #"q")]), ispeed = ispeed, ospeed = ospeed}
val () = TC.setattr (terminal, TC.sanow, CF.setospeed (CF.setispeed (quiet, b9600), b9600))
val now = TC.getattr terminal
val () = line (map bool [Posix.ProcEnv.isatty terminal, Posix.ProcEnv.isatty FS.stdin, L.anySet (L.echo, getlflag now),
                         I.allSet (I.igncr, getiflag now), CF.getospeed now = b9600, compareSpeed (b300, b1200) = LESS])
val () = line [str (V.sub (getcc now, V.eof)), Char.toString (V.sub (V.cc [(V.min, #"x")], V.time)),
               outcome (fn () => V.sub (cc, V.nccs)), outcome (fn () => V.cc [(~1, #"x")])]
val () = line (map (fn f => outcome (fn () => f FS.stdin))
                 [ignore o TC.getattr, fn fd => TC.setattr (fd, TC.sadrain, now), TC.drain, ignore o TC.getpgrp,
                  fn fd => TC.flush (fd, TC.ioflush), fn fd => TC.flow (fd, TC.oon), fn fd => TC.sendbreak (fd, 0)])
