(* Does what its argument names, for host.c. *)
fun down n = 1 + down (n + 1)
fun spin (0, sum) = sum | spin (n, sum) = spin (n - 1, (sum * 31 + n) mod 1009)
fun slowlyDown n = (n + slowlyDown (spin (5000, n))) mod 1013

fun announce name = TextIO.closeOut (TextIO.openOut name)
fun await name = if OS.FileSys.access (name, []) then () else (OS.Process.sleep (Time.fromMilliseconds 5); await name)
fun require truth = if truth then () else OS.Process.exit OS.Process.failure

val one = Real.fromInt (length (CommandLine.arguments ()))

val () =
  case hd (CommandLine.arguments ()) of
    "overflow" => print (Int.toString (down 0))
  | "overflow slowly" => print (Int.toString (slowlyDown 0))
  | "first" => (announce "first-began"; await "second-began")
  | "second" =>
      (announce "second-began";
       await "first-ended";
       require ((TextIO.output (TextIO.stdErr, "lost"); false) handle IO.Io _ => true))
  | "round" =>
      (require (IEEEReal.getRoundingMode () = IEEEReal.TO_NEAREST);
       require (Real.== (one / 3.0, ~ (~ one / 3.0)));
       IEEEReal.setRoundingMode IEEEReal.TO_ZERO)
  | "close" => TextIO.closeOut TextIO.stdOut
  | "poll" => require (null (OS.IO.poll ([], SOME (Time.fromMilliseconds 20))))
  | _ =>
      let val file = TextIO.openOut "data"
      in print "for the screen" handle IO.Io _ => (); TextIO.output (file, "for the file"); TextIO.closeOut file end
