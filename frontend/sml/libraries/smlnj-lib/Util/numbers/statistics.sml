(* Each of these leaves the array in another order. *)
structure RealOrderStats :
sig
  (* The element that would have this index if the array were sorted. *)
  val select : real array * int -> real
  val select' : real ArraySlice.slice * int -> real
  val median : real array -> real
  val median' : real ArraySlice.slice -> real
end =
struct
  (* Hoare's FIND (1961). *)
  fun select' (numbers, rank) =
    let
      fun at i = ArraySlice.sub (numbers, i)
      fun swap (i, j) = let val x = at i in ArraySlice.update (numbers, i, at j); ArraySlice.update (numbers, j, x) end
      fun between (low, high) =
        let
          val pivot : real = at rank
          fun cross (i, j) =
            if i > j then (i, j)
            else if at i < pivot then cross (i + 1, j)
            else if pivot < at j then cross (i, j - 1)
            else (swap (i, j); cross (i + 1, j - 1))
          val (i, j) = cross (low, high)
        in
          if rank <= j then between (low, j) else if rank >= i then between (i, high) else at rank
        end
    in
      between (0, ArraySlice.length numbers - 1)
    end

  fun median' numbers =
    let
      val count = ArraySlice.length numbers
      val upper = select' (numbers, count div 2)
    in
      if count mod 2 = 1 then upper else (select' (numbers, count div 2 - 1) + upper) / 2.0
    end

  fun select (numbers, rank) = select' (ArraySlice.full numbers, rank)
  fun median numbers = median' (ArraySlice.full numbers)
end

(* A light sample keeps only its moments, and a heavy one its numbers too. *)
structure UnivariateStats :>
sig
  type light
  type heavy
  type 'a sample
  type 'a evaluation
  val lempty : light sample
  val hempty : unit -> heavy sample
  val ladd : real * light sample -> light sample
  val hadd : real * heavy sample -> heavy sample
  val evaluate : 'a sample -> 'a evaluation
  val N : 'a evaluation -> int
  val n : 'a evaluation -> real
  val mean : 'a evaluation -> real
  val variance : 'a evaluation -> real
  val standardDeviation : 'a evaluation -> real
  val skew : 'a evaluation -> real
  val kurtosis : 'a evaluation -> real
  val median : heavy evaluation -> real
  val averageDeviation : heavy evaluation -> real
end =
struct
  type light = unit
  type heavy = real list

  (* m2, m3 and m4 are the sums of those powers of the deviations from the mean. *)
  type moments = {count : int, mean : real, m2 : real, m3 : real, m4 : real}
  type 'a sample = 'a * moments
  type 'a evaluation = 'a sample

  val none = {count = 0, mean = 0.0, m2 = 0.0, m3 = 0.0, m4 = 0.0}

  (* Welford's update, as Terriberry extends it, which loses no precision to a large mean. *)
  fun add (x, {count, mean, m2, m3, m4} : moments) =
    let
      val n = real (count + 1)
      val step = (x - mean) / n
      val gain = (x - mean) * step * real count
    in
      { count = count + 1,
        mean = mean + step,
        m2 = m2 + gain,
        m3 = m3 + gain * step * (n - 2.0) - 3.0 * step * m2,
        m4 = m4 + gain * step * step * (n * n - 3.0 * n + 3.0) + 6.0 * step * step * m2 - 4.0 * step * m3 }
    end

  val lempty = ((), none)
  fun hempty () = ([], none)
  fun ladd (x, ((), moments)) = ((), add (x, moments))
  fun hadd (x, (numbers, moments)) = (x :: numbers, add (x, moments))
  fun evaluate sample = sample

  fun moments ((_, moments) : 'a sample) = moments
  fun N sample = #count (moments sample)
  fun n sample = real (N sample)
  fun mean sample = #mean (moments sample)
  fun variance sample = #m2 (moments sample) / (n sample - 1.0)
  fun standardDeviation sample = Math.sqrt (variance sample)
  fun skew sample = #m3 (moments sample) / (n sample * variance sample * standardDeviation sample)
  fun kurtosis sample = #m4 (moments sample) / (n sample * variance sample * variance sample) - 3.0
  fun median (numbers, _) = RealOrderStats.median (Array.fromList numbers)

  fun averageDeviation (sample as (numbers, _)) =
    foldl (fn (x, sum) => sum + abs (x - mean sample)) 0.0 numbers / n sample
end
