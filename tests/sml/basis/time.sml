fun line parts = print (String.concatWith " " parts ^ "\n")
val t = Time.fromMilliseconds 1500
val () = line [Time.toString t, Time.fmt 0 t, Time.fmt 12 (Time.fromNanoseconds 1),
               Time.toString (Time.- (Time.zeroTime, t)), Real.toString (Time.toReal t)]
val () = line (map IntInf.toString [Time.toSeconds (Time.fromReal ~1.75), Time.toMicroseconds (Time.+ (t, t)),
                                    Time.toSeconds (Time.fromSeconds 1000000000000)])
val () = line (map (fn s => getOpt (Option.map (Time.fmt 4) (Time.fromString s), "none"))
                 [" 1.25s", "-.5", "+7", ".", "0.00006"])
val () = line [Time.toString (Time.fromReal Real.posInf) handle Time.Time => "Time",
               Bool.toString (Time.> (Time.now (), Time.fromSeconds 1000000000))]

val (wall, processor) = (Timer.startRealTimer (), Timer.startCPUTimer ())
val pause = Time.fromMilliseconds 5
val () = OS.Process.sleep pause
val {gc, nongc} = Timer.checkCPUTimes processor
val () = line (map (Bool.toString o Time.>=)
                   [(Timer.checkRealTimer wall, pause), (Timer.checkRealTimer (Timer.totalRealTimer ()), pause),
                    (#usr (Timer.checkCPUTimer (Timer.totalCPUTimer ())), Time.+ (#usr gc, #usr nongc))])
