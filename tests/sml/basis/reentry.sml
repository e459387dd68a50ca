(* A function that returns twice into the library gives a second result, and leaves the first as it was. *)
structure K = SMLofNJ.Cont

(* `make` calls its argument once for each of 0 to 3. It is then resumed at the third call, the first and the third. *)
fun results (name, make, show) =
  let
    val (saved, made, plan) = (ref [], ref [], ref [(2, 7), (0, 8), (2, 9)])
    fun element i = K.callcc (fn k => (if null (!made) then saved := !saved @ [k] else (); i))
    val result = make element
  in
    made := result :: !made;
    case !plan of
      [] => print (String.concatWith " " (name :: map show (rev (!made))) ^ "\n")
    | (call, x) :: rest => (plan := rest; K.throw (List.nth (!saved, call)) x)
  end

val numbers = Vector.fromList [0, 1, 2, 3]
fun digits items = Vector.foldr (fn (n, text) => Int.toString n ^ text) "" items
fun onDigit f c = chr (ord #"0" + f (ord c - ord #"0"))
fun same (text : string) = text
fun rows grid = digits (Array2.row (grid, 0)) ^ "/" ^ digits (Array2.row (grid, 1))

val () = results ("Vector.tabulate", fn f => Vector.tabulate (4, f), digits)
val () = results ("Vector.map", fn f => Vector.map f numbers, digits)
val () = results ("Vector.mapi", fn f => Vector.mapi (f o #1) numbers, digits)
val () = results ("VectorSlice.map", fn f => VectorSlice.map f (VectorSlice.full numbers), digits)
val () = results ("IntArray.tabulate", fn f => IntArray.tabulate (4, f), digits o Array.vector)
val () = results ("List.tabulate", fn f => List.tabulate (4, f), digits o vector)
val () = results ("List.map", fn f => map f [0, 1, 2, 3], digits o vector)
val () = results ("String.map", fn f => String.map (onDigit f) "0123", same)
val () = results ("String.translate", fn f => String.translate (str o onDigit f) "0123", same)
val () = results ("Substring.translate", fn f => Substring.translate (str o onDigit f) (Substring.full "0123"), same)
val () = results ("RowMajor", fn f => Array2.tabulate Array2.RowMajor (2, 2, fn (r, c) => f (2 * r + c)), rows)
val () = results ("ColMajor", fn f => Array2.tabulate Array2.ColMajor (2, 2, fn (r, c) => f (2 * c + r)), rows)

(* What the caller does to one array does not reach the next. *)
fun spoiled items = Array.vector items before Array.modify (fn _ => 5) items
val () = results ("changed", fn f => spoiled (Array.tabulate (4, f)), digits)

val () = print (rows (Array2.tabulate Array2.ColMajor (2, 3, fn (r, c) => 3 * r + c)) ^ "\n")

(* A functional stream keeps what it has read when its reader returns again. *)
val () =
  let
    val again = ref NONE
    fun read _ = K.callcc (fn k => (again := SOME k; "a"))
    val reader =
      TextPrimIO.RD {name = "twice", chunkSize = 1, readVec = SOME read, readArr = NONE, readVecNB = NONE,
                     readArrNB = NONE, block = NONE, canInput = NONE, avail = fn () => NONE, getPos = NONE,
                     setPos = NONE, endPos = NONE, verifyPos = NONE, close = ignore, ioDesc = NONE}
    val stream = TextIO.StreamIO.mkInstream (reader, "")
    val (first, rest) = TextIO.StreamIO.input stream
  in
    print first;
    case !again before again := NONE of
      SOME k => K.throw k "b"
    | NONE => print (#1 (TextIO.StreamIO.input rest) ^ "\n")
  end

(* A suspension keeps its first result. *)
val () =
  let
    val again = ref NONE
    val suspension = Lazy.delay (fn () => K.callcc (fn k => (again := SOME k; "1")))
  in
    print (Lazy.force suspension);
    case !again before again := NONE of SOME k => K.throw k "2" | NONE => print (Lazy.force suspension ^ "\n")
  end
