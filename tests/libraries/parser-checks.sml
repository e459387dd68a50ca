(* The tables of a parser for `sum : NUM | sum PLUS NUM`, with a token, STRAY, that it has no use for. *)
structure Data =
struct
  structure Token = LrParser.Token
  structure LrTable = Token.LrTable
  open LrTable
  type pos = int
  type svalue = int
  type arg = unit
  type result = int

  val (num, plus, stray, eof) = (T 0, T 1, T 2, T 3)
  fun on (term, action) = PAIR (term, action, EMPTY)
  val table =
    mkLrTable
      { actions = Array.fromList
          [(on (num, SHIFT (STATE 1)), ERROR), (EMPTY, REDUCE 0),
            (PAIR (plus, SHIFT (STATE 3), on (eof, ACCEPT)), ERROR),
           (on (num, SHIFT (STATE 4)), ERROR), (EMPTY, REDUCE 1)],
        gotos = Array.tabulate (5, fn 0 => on (NT 0, STATE 2) | _ => EMPTY),
        numStates = 5, numRules = 2, initialState = STATE 0 }

  structure Actions =
  struct
    val void = 0
    fun extract n = n
    fun actions (0, _, (_, value) :: rest, ()) = (NT 0, value, rest)
      | actions (_, _, (_, (b, _, right)) :: _ :: (_, (a, left, _)) :: rest, ()) = (NT 0, (a + b, left, right), rest)
      | actions _ = raise Fail "the stack is too short"
  end

  structure EC =
  struct
    fun is_keyword _ = false
    fun noShift term = term = eof
    val preferred_change = [([stray, stray], [plus, num, plus])]
    fun errtermvalue _ = 100
    fun showTerminal (T n) = List.nth (["NUM", "PLUS", "STRAY", "EOF"], n)
    val terms = [eof, stray, plus]
  end
end

structure Lex =
struct
  structure UserDeclarations = struct open Data Data.Token type arg = int ref end
  fun makeLexer read place () =
    let
      fun token (term, value) = Data.Token.TOKEN (term, (value, !place, !place + 1)) before place := !place + 1
    in
      case read 1 of
        "" => token (Data.eof, 0)
      | "+" => token (Data.plus, 0)
      | text => token (case Int.fromString text of SOME n => (Data.num, n) | NONE => (Data.stray, 0))
    end
end

structure Parser = JoinWithArg (structure Lex = Lex structure ParserData = Data structure LrParser = LrParser)

fun parse (lookahead, text) =
  let
    val input = TextIO.openString text
    fun report (message, left, right) = print (concat [message, " @", Int.toString left, "-", Int.toString right, "; "])
    val tokens = Parser.makeLexer (fn n => TextIO.inputN (input, n)) (ref 0)
  in
    print (text ^ ": ");
    print (Int.toString (#1 (Parser.parse (lookahead, tokens, report, ()))) ^ "\n")
    handle Parser.ParseError => print "ParseError\n"
  end

val () = app parse
  [(0, "1+2+3"), (0, "1++2+3"), (15, "1++2+3"), (15, "12+3"), (15, "1?2+3"), (15, "1??2+3"), (15, "1+"),
                    (15, "1+???2+3+45+6")]
