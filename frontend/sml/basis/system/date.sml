signature DATE =
sig
  datatype weekday = Mon | Tue | Wed | Thu | Fri | Sat | Sun
  datatype month = Jan | Feb | Mar | Apr | May | Jun | Jul | Aug | Sep | Oct | Nov | Dec
  type date
  exception Date
  val date :
    {year : int, month : month, day : int, hour : int, minute : int, second : int, offset : Time.time option} -> date
  val year : date -> int
  val month : date -> month
  val day : date -> int
  val hour : date -> int
  val minute : date -> int
  val second : date -> int
  val weekDay : date -> weekday
  val yearDay : date -> int
  val offset : date -> Time.time option
  val isDst : date -> bool option
  val localOffset : unit -> Time.time
  val fromTimeLocal : Time.time -> date
  val fromTimeUniv : Time.time -> date
  val toTime : date -> Time.time
  val compare : date * date -> order
  val fmt : string -> date -> string
  val toString : date -> string
  val scan : (char, 'a) StringCvt.reader -> (date, 'a) StringCvt.reader
  val fromString : string -> date option
end

structure Date :> DATE =
struct
  datatype weekday = Mon | Tue | Wed | Thu | Fri | Sat | Sun
  datatype month = Jan | Feb | Mar | Apr | May | Jun | Jul | Aug | Sep | Oct | Nov | Dec
  exception Date

  (* `clock` is what the zone's clocks show, in seconds since they showed the start of 1970. *)
  type date = {clock : int, offset : Time.time option, isDst : bool option}

  val secondsPerDay = 86400

  val weekdays =
    [(Sun, "Sunday"), (Mon, "Monday"), (Tue, "Tuesday"), (Wed, "Wednesday"), (Thu, "Thursday"), (Fri, "Friday"),
     (Sat, "Saturday")]

  val months =
    [(Jan, "January"), (Feb, "February"), (Mar, "March"), (Apr, "April"), (May, "May"), (Jun, "June"), (Jul, "July"),
     (Aug, "August"), (Sep, "September"), (Oct, "October"), (Nov, "November"), (Dec, "December")]

  fun abbreviated name = substring (name, 0, 3)

  fun monthNumber month =
    let fun find i = if #1 (List.nth (months, i)) = month then i else find (i + 1) in find 0 end

  fun days (date : date) = #clock date div secondsPerDay
  fun civil date = Calendar.fromDays (days date)
  fun monthEntry date = List.nth (months, #2 (civil date))
  fun weekdayEntry date = List.nth (weekdays, Calendar.dayOfWeek (days date))

  fun year date = #1 (civil date)
  fun month date = #1 (monthEntry date)
  fun day date = #3 (civil date)
  fun hour (date : date) = #clock date div 3600 mod 24
  fun minute (date : date) = #clock date div 60 mod 60
  fun second (date : date) = #clock date mod 60
  fun weekDay date = #1 (weekdayEntry date)
  fun yearDay date = days date - Calendar.startOfYear (year date)
  fun offset (date : date) = #offset date
  fun isDst (date : date) = #isDst date

  fun date {year, month, day, hour, minute, second, offset} =
    let
      val wholeDays = IntInf.quot (Time.toSeconds (getOpt (offset, Time.zeroTime)), IntInf.fromInt secondsPerDay)
      val days = Calendar.toDays (year, monthNumber month, day) + IntInf.toInt wholeDays
      fun reduced offset = Time.- (offset, Time.fromSeconds (wholeDays * IntInf.fromInt secondsPerDay))
    in
      {clock = ((days * 24 + hour) * 60 + minute) * 60 + second, offset = Option.map reduced offset, isDst = NONE}
    end
    handle Overflow => raise Date

  (* These take a moment, in seconds since the start of 1970 in UTC. *)
  val secondsEast = _foreign "zone_seconds_east" : int -> int
  val isSummerTime = _foreign "zone_is_summer_time" : int -> bool
  fun zoneName moment = Runtime.takeText ((_foreign "zone_name" : int -> int) moment)

  fun momentOf time = IntInf.toInt (Time.toNanoseconds time div 1000000000) handle Overflow => raise Date
  fun fromSeconds count = Time.fromSeconds (IntInf.fromInt count)

  fun localOffset () = fromSeconds (~ (secondsEast (momentOf (Time.now ()))))

  fun fromTimeUniv time = {clock = momentOf time, offset = SOME Time.zeroTime, isDst = SOME false}

  fun fromTimeLocal time =
    let val moment = momentOf time
    in {clock = moment + secondsEast moment, offset = NONE, isDst = SOME (isSummerTime moment)} end
    handle Overflow => raise Date

  (* Around a change of the clocks, they may show a time twice or not at all. *)
  fun localMoment ({clock, isDst, ...} : date) =
    let
      val early = clock - secondsEast (clock - secondsPerDay)
      val late = clock - secondsEast (clock + secondsPerDay)
      fun fits moment =
        moment + secondsEast moment = clock andalso (isDst = NONE orelse isDst = SOME (isSummerTime moment))
    in
      if not (fits early) andalso fits late then late else early
    end
    handle Overflow => raise Date

  fun toTime (date : date) =
    case #offset date of SOME west => Time.+ (fromSeconds (#clock date), west) | NONE => fromSeconds (localMoment date)

  fun compare (a : date, b : date) = Int.compare (#clock a, #clock b)

  fun twoDigits n = Numeral.padded (10, 2, n)

  (* The week of the year, where weeks start some days after Sunday. *)
  fun week (date, firstDay) = (yearDay date + 7 - Calendar.dayOfWeek (days date - firstDay)) div 7

  fun zone (date : date) =
    case #offset date of
      NONE => zoneName (localMoment date)
    | SOME west => if west = Time.zeroTime then "UTC" else ""

  fun fmt pattern date =
    let
      fun expand (#"%" :: c :: rest) = field (c, date) :: expand rest
        | expand (c :: rest) = str c :: expand rest
        | expand [] = []
    in
      concat (expand (explode pattern))
    end

  (* As in the C locale. *)
  and field (letter, date) =
    case letter of
      #"a" => abbreviated (field (#"A", date))
    | #"A" => #2 (weekdayEntry date)
    | #"b" => abbreviated (field (#"B", date))
    | #"B" => #2 (monthEntry date)
    | #"c" => concat [fmt "%a %b " date, StringCvt.padLeft #" " 2 (Int.toString (day date)), fmt " %X %Y" date]
    | #"d" => twoDigits (day date)
    | #"H" => twoDigits (hour date)
    | #"I" => twoDigits ((hour date + 11) mod 12 + 1)
    | #"j" => Numeral.padded (10, 3, yearDay date + 1)
    | #"m" => twoDigits (#2 (civil date) + 1)
    | #"M" => twoDigits (minute date)
    | #"p" => if hour date < 12 then "AM" else "PM"
    | #"S" => twoDigits (second date)
    | #"U" => twoDigits (week (date, 0))
    | #"w" => Int.toString (Calendar.dayOfWeek (days date))
    | #"W" => twoDigits (week (date, 1))
    | #"x" => fmt "%m/%d/%y" date
    | #"X" => fmt "%H:%M:%S" date
    | #"y" => twoDigits (year date mod 100)
    | #"Y" => Int.toString (year date)
    | #"Z" => zone date
    | other => str other

  fun toString date = fmt "%a %b %d %H:%M:%S %Y" date

  fun scan getc source =
    let
      exception Mismatch
      fun need (SOME found) = found
        | need NONE = raise Mismatch
      fun after text source = need (Scan.exactly text getc source)
      fun named [] _ = raise Mismatch
        | named ((value, name) :: others) source =
            case Scan.exactly (abbreviated name) getc source of
              SOME rest => (value, after " " rest)
            | NONE => named others source
      fun pair (source, separator) =
        let
          val (tens, rest) =
            case Scan.exactly " " getc source of SOME rest => (0, rest) | NONE => need (Scan.digit 10 getc source)
          val (units, rest) = need (Scan.digit 10 getc rest)
        in
          (10 * tens + units, after separator rest)
        end
    in
      let
        val (_, rest) = named weekdays (StringCvt.skipWS getc source)
        val (month, rest) = named months rest
        val (day, rest) = pair (rest, " ")
        val (hour, rest) = pair (rest, ":")
        val (minute, rest) = pair (rest, ":")
        val (second, rest) = pair (rest, " ")
        val (year, rest) = need (Scan.digits 10 (fn (digit, n) => 10 * n + digit) 0 getc rest)
      in
        SOME (date {year = year, month = month, day = day, hour = hour, minute = minute, second = second,
                    offset = NONE}, rest)
      end
      handle Mismatch => NONE | Overflow => NONE | Date => NONE
    end

  fun fromString text = StringCvt.scanString scan text
end
