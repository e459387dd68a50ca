(* The Gregorian calendar, extended to all years. Months count from 0, and days from 1 January 1970. *)
structure Calendar =
struct
  fun isLeap year = year mod 4 = 0 andalso (year mod 100 <> 0 orelse year mod 400 = 0)

  fun startOfYear year =
    let fun leapYearsBefore year = (year - 1) div 4 - (year - 1) div 100 + (year - 1) div 400
    in 365 * (year - 1970) + leapYearsBefore year - leapYearsBefore 1970 end

  (* The formula gives February 30 days. *)
  fun daysBeforeMonth (year, month) = (367 * month + 5) div 12 - (if month < 2 then 0 else if isLeap year then 1 else 2)

  fun toDays (year, month, day) = startOfYear year + daysBeforeMonth (year, month) + day - 1

  fun fromDays days =
    let
      fun findYear year = if startOfYear year > days then findYear (year - 1) else year
      val year = findYear (1972 + days * 400 div 146097)
      val dayOfYear = days - startOfYear year
      fun findMonth month = if daysBeforeMonth (year, month) > dayOfYear then findMonth (month - 1) else month
      val month = findMonth 11
    in
      (year, month, dayOfYear - daysBeforeMonth (year, month) + 1)
    end

  (* Counted from Sunday. *)
  fun dayOfWeek days = (days + 4) mod 7
end
