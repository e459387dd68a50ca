(* Character I/O: writes a file a character at a time, and passes it through filters that read and write that way. *)
fun withOutput name f = let val out = TextIO.openOut name in f out; TextIO.closeOut out end
fun withInput name f = let val input = TextIO.openIn name in f input before TextIO.closeIn input end

fun generate out =
  let
    fun next (0, _) = ()
      | next (left, seed) =
          (TextIO.output1 (out, case seed mod 32 of 26 => #"\n" | n => if n > 26 then #" " else chr (ord #"a" + n));
           next (left - 1, (seed * 1021 + 12347) mod 1048573))
  in
    next (4000000, 1)
  end

fun rotate c = if Char.isLower c then chr ((ord c - ord #"a" + 13) mod 26 + ord #"a") else c

fun squeeze input out =
  let
    fun copy () =
      case TextIO.input1 input of
        NONE => ()
      | SOME #" " => (if TextIO.lookahead input = SOME #" " then () else TextIO.output1 (out, #" "); copy ())
      | SOME c => (TextIO.output1 (out, rotate c); copy ())
  in
    copy ()
  end

fun numberLines input out =
  let
    fun copy n =
      case TextIO.inputLine input of
        NONE => ()
      | SOME line =>
          (TextIO.output (out, Int.toString n); TextIO.output1 (out, #" "); TextIO.output (out, line); copy (n + 1))
  in
    copy 1
  end

fun checksum input =
  let fun sum total = case TextIO.input1 input of NONE => total | SOME c => sum ((total * 31 + ord c) mod 1000003)
  in sum 0 end

val () =
  let
    val (first, second) = (OS.FileSys.tmpName (), OS.FileSys.tmpName ())
    fun pass (from, filter, to) = withInput from (fn input => withOutput to (filter input))
  in
    withOutput first generate;
    List.app pass
      [(first, squeeze, second), (second, squeeze, first), (first, numberLines, second), (second, squeeze, first)];
    print (Int.toString (withInput first checksum) ^ "\n");
    List.app OS.FileSys.remove [first, second]
  end
