fun line parts = print (String.concatWith " " parts ^ "\n")
open Date
fun at (year, month, day, hour) offset = date {year = year, month = month, day = day, hour = hour, minute = 4,
                                               second = 5, offset = offset}
val utc = SOME Time.zeroTime
val () = app (fn d => line [toString d, Int.toString (yearDay d), Time.fmt 0 (toTime d)])
             [at (2000, Feb, 29, 3) utc, at (1900, Feb, 29, 3) utc, at (2023, Dec, 31, 24) utc,
              at (1970, Jan, 1, ~1) utc,
              at (2400, Mar, 0, 0) utc, at (2000, Jan, 1, 0) (SOME (Time.fromSeconds 3600)),
              fromTimeUniv (Time.fromSeconds 1234567890)]
val () = line [fmt "%a %A %b %B|%c|%d %H %I %j %m %M %p %S %U %w %W|%x %X %y %Y %%" (at (2021, Jan, 3, 12) utc)]
val () = line (map (fn s => getOpt (Option.map toString (fromString s), "none"))
                 [" Wed Mar  8 19:06:45 1995!", "Wed Mar 08 19:06 1995"])
val moment = Time.fromSeconds 1600000000
val () = line (map Bool.toString [toTime (fromTimeLocal moment) = moment, offset (fromTimeLocal moment) = NONE,
                                  compare (at (1999, Dec, 31, 0) NONE, at (2000, Jan, 1, 0) NONE) = LESS])
val () = line [toString (at (valOf Int.maxInt, Jan, 1, 0) utc) handle Date => "Date"]
