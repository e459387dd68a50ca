signature LR_PARSER =
sig
  structure Stream : STREAM
  structure LrTable : LR_TABLE
  structure Token : TOKEN
  sharing LrTable = Token.LrTable
  exception ParseError
  val parse :
    { table : LrTable.table,
      lexer : ('value, 'pos) Token.token Stream.stream,
      arg : 'arg,
      saction :
        int * 'pos * (LrTable.state * ('value * 'pos * 'pos)) list * 'arg
        -> LrTable.nonterm * ('value * 'pos * 'pos) * (LrTable.state * ('value * 'pos * 'pos)) list,
      void : 'value,
      ec :
        { is_keyword : LrTable.term -> bool,
          noShift : LrTable.term -> bool,
          preferred_change : (LrTable.term list * LrTable.term list) list,
          errtermvalue : LrTable.term -> 'value,
          showTerminal : LrTable.term -> string,
          terms : LrTable.term list,
          error : string * 'pos * 'pos -> unit },
      lookahead : int } -> 'value * ('value, 'pos) Token.token Stream.stream
end

(* An LR parser that remembers its last steps, and at a syntax error resumes from the one that Repair mends. *)
structure LrParser : LR_PARSER =
struct
  structure Stream = Stream
  structure LrTable = LrTable
  structure Token = Token
  exception ParseError

  datatype action = datatype LrTable.action
  datatype token = datatype Token.token

  (* How many tokens before an error a repair can begin. *)
  val reach = 15

  fun parse {table, lexer, arg, saction, void, ec, lookahead} =
    let
      fun top ((state, _) :: _) = state
        | top [] = raise Fail "LrParser.parse: an action emptied the stack"

      (* Reduces for as long as the token calls for it, and gives the action that then remains. *)
      fun reduce (stack, token as TOKEN (term, (_, left, _))) =
        case LrTable.action table (top stack, term) of
          REDUCE rule =>
            let
              val (nonterm, value, below) = saction (rule, left, stack, arg)
            in
              reduce ((LrTable.goto table (top below, nonterm), value) :: below, token)
            end
        | action => (action, stack)

      fun check ((stack, tokens), limit) =
        let
          fun loop (stack, tokens, shifted) =
            if shifted >= limit then shifted
            else
              let
                val (token as TOKEN (_, value), rest) = Stream.get tokens
              in
                case reduce (stack, token) of
                  (SHIFT state, stack) => loop ((state, value) :: stack, rest, shifted + 1)
                | (ACCEPT, _) => shifted + 1
                | _ => shifted
              end
        in
          loop (stack, tokens, 0)
        end

      (* The steps so far are recent @ earlier, the latest first. When recent is long enough, earlier is forgotten. *)
      fun run (stack, tokens, count, recent, earlier) =
        let
          val (token as TOKEN (_, value), rest) = Stream.get tokens
          val recent = (stack, tokens) :: recent
        in
          case reduce (stack, token) of
            (SHIFT state, stack) =>
              if count < reach then run ((state, value) :: stack, rest, count + 1, recent, earlier)
              else run ((state, value) :: stack, rest, 0, [], recent)
          | (ACCEPT, (_, (result, _, _)) :: _) => (result, tokens)
          | _ => recover (recent @ earlier)
        end

      and recover steps =
        let
          val steps = List.take (steps, Int.min (length steps, reach + 1))
        in
          case Repair.repair {grammar = ec, check = check, lookahead = lookahead} steps of
            SOME (stack, tokens) => run (stack, tokens, 0, [], [])
          | NONE => raise ParseError
        end

      val (TOKEN (_, (_, start, _)), _) = Stream.get lexer
    in
      run ([(LrTable.initialState table, (void, start, start))], lexer, 0, [], [])
    end
end
