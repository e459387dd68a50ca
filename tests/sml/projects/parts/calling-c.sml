(* Only the C library is called, so this runs everywhere. *)
type pointer = Word64.word
fun say words = print (String.concatWith " " words ^ "\n")

val abs = _import "abs" pure : Int32.int -> Int32.int;
val ldexp = _import "ldexp" : real * Int32.int -> real;
val fmaf = _import "fmaf" : Real32.real * Real32.real * Real32.real -> Real32.real;
val isDigit = _import "isdigit" : char -> bool;
val () = say [Int32.toString (abs ~5), Real.toString (ldexp (1.5, 3)), Real32.toString (fmaf (2.0, 3.0, 0.5))]
val () = say (map (Bool.toString o isDigit) [#"7", #"x"])

val exponent : Int32.int ref = ref 0
val fraction = _import "frexp" : real * Int32.int ref -> real; (0.125, exponent)
val () = say [Real.toString fraction, Int32.toString (!exponent)]

(* More integers, reals and sequences than there are registers for, to a variadic function. *)
val buffer = CharArray.array (100, #"\000")
val format =
  _import "snprintf" : CharArray.array * int * string * string * string * string * int * int * int * int
                       * real * real * real * real * real * real * real * real * real * int -> Int32.int;
val written =
  format (buffer, 100, "%s%s%s %ld %ld %ld %ld %g %g %g %g %g %g %g %g %g %ld\000", "a\000", "b\000", "c\000", 1, 2, 3, 4,
          0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5, ~9)
val () = say [String.substring (CharArray.vector buffer, 0, Int32.toInt written)]

val labs = _import * : pointer -> int -> int; (_address "labs" : pointer;)
val () = say [Int.toString (labs ~1234567890123)]

val (get, set) = _symbol "own_counter" alloc : (unit -> Int16.int) * (Int16.int -> unit);
val (getAgain, _) = _symbol * : pointer -> (unit -> Int16.int) * (Int16.int -> unit); (_address "own_counter" : pointer;)
val () = (say [Int16.toString (get ())]; set ~3; say [Int16.toString (getAgain ())])

(* A callback that allocates, and that calls C again. *)
val sort = _import "qsort" reentrant : Int32.int array * int * int * pointer -> unit;
val exportOrder = _export "order" : (pointer * pointer -> Int32.int) -> unit;
val order = _address "order" : pointer;
fun at address = #1 (_symbol * : pointer -> (unit -> Int32.int) * (Int32.int -> unit); address) ()
fun sorted numbers =
  let val array = Array.fromList numbers
  in sort (array, Array.length array, 4, order); Array.foldr op:: [] array end

val depth = ref 0
fun compare (a, b) =
  (ignore (List.tabulate (100, Int.toString));
   if !depth = 0 then (depth := 1; if sorted [2, 1] = [1, 2] then depth := 0 else raise Domain) else ();
   at a - at b)
val () = (exportOrder compare; say (map Int32.toString (sorted [3, ~1, 2, 0])))
val () = (exportOrder (fn _ => raise Fail "from the callback"); ignore (sorted [1, 2]) handle Fail why => say [why])
val () = (exportOrder (fn (a, b) => at b - at a); say (map Int32.toString (sorted [1, 3, 2])))

val () = _export "mix" : (real * Int8.int * Real32.real -> real) -> unit; (fn (x, n, y) => x * real (Int8.toInt n) + Real32.toLarge y)
val mix = _import "mix" reentrant : real * Int8.int * Real32.real -> real;
val () = say [Real.toString (mix (1.5, ~2, 0.25))]
