(* Repair of a syntax error, after Burke and Fisher (1987): try small changes to the tokens at the error and just
   before it, and take the one after which parsing gets furthest. *)
signature REPAIR =
sig
  (* A parser about to read a token. *)
  type ('stack, 'value, 'pos) step = 'stack * ('value, 'pos) Token.token Stream.stream

  (* `repair how steps` reports the error at the first of the steps, which go back in time. It gives the step to
     resume from, with its tokens mended. `check (step, n)` parses at most n tokens, and gives the number that it
     got through, of which the end of an accepted input is one. *)
  val repair :
    { grammar :
        { is_keyword : LrTable.term -> bool,
          noShift : LrTable.term -> bool,
          preferred_change : (LrTable.term list * LrTable.term list) list,
          errtermvalue : LrTable.term -> 'value,
          showTerminal : LrTable.term -> string,
          terms : LrTable.term list,
          error : string * 'pos * 'pos -> unit },
      check : ('stack, 'value, 'pos) step * int -> int,
      lookahead : int }
    -> ('stack, 'value, 'pos) step list
    -> ('stack, 'value, 'pos) step option
end

structure Repair : REPAIR =
struct
  type ('stack, 'value, 'pos) step = 'stack * ('value, 'pos) Token.token Stream.stream
  datatype token = datatype Token.token

  type ('stack, 'value, 'pos) change =
    { deleted : LrTable.term list,
      inserted : LrTable.term list,
      span : 'pos * 'pos,
      (* How many tokens beyond the one in error the parser then gets through. *)
      advance : int,
      mended : ('stack, 'value, 'pos) step }

  (* A keyword changes the meaning of much, so one is inserted before its rivals only if more tokens bear it out. *)
  val leastAdvance = 2
  val leastKeywordAdvance = 5

  fun termOf (TOKEN (term, _)) = term
  fun leftOf (TOKEN (_, (_, left, _))) = left
  fun rightOf (TOKEN (_, (_, _, right))) = right
  fun first tokens = #1 (Stream.get tokens)

  fun describe show (deleted, inserted) =
    let
      fun names terms = concat (map (fn term => " " ^ show term) terms)
    in
      case (deleted, inserted) of
        ([], _) => "inserting " ^ names inserted
      | (_, []) => "deleting " ^ names deleted
      | _ => "replacing " ^ names deleted ^ " with " ^ names inserted
    end

  fun best isKeyword (changes : ('stack, 'value, 'pos) change list) =
    let
      val most = foldl (fn (change, most) => Int.max (#advance change, most)) leastAdvance changes
      val furthest = List.filter (fn change => #advance change = most) changes
      fun isSafe ({inserted, ...} : ('stack, 'value, 'pos) change) =
        most >= leastKeywordAdvance orelse not (List.exists isKeyword inserted)
    in
      case List.filter isSafe furthest @ furthest of
        change :: _ => SOME change
      | [] => NONE
    end

  fun repair {grammar, check, lookahead} steps =
    let
      val {is_keyword, noShift, preferred_change, errtermvalue, showTerminal, terms, error} = grammar

      (* The next n tokens and the rest, unless that reads beyond the end of the input. *)
      fun take (0, tokens) = SOME ([], tokens)
        | take (n, tokens) =
            let
              val (token, rest) = Stream.get tokens
            in
              if noShift (termOf token) then NONE
              else Option.map (fn (taken, rest) => (token :: taken, rest)) (take (n - 1, rest))
            end

      (* Replaces `count` tokens at a step that is `back` tokens before the error. *)
      fun try (back, (stack, tokens)) (count, inserted) =
        case take (count, tokens) of
          NONE => NONE
        | SOME (deleted, rest) =>
            let
              val left = leftOf (first tokens)
              val right = if null deleted then left else rightOf (List.last deleted)
              fun insert (term, tokens) = Stream.cons (TOKEN (term, (errtermvalue term, right, right)), tokens)
              val mended = (stack, foldr insert rest inserted)
              val throughError = back + 1 - count + length inserted
            in
              SOME { deleted = map termOf deleted, inserted = inserted, span = (left, right), mended = mended,
                     advance = check (mended, throughError + lookahead) - throughError }
            end

      fun tryPreferred (place as (_, (_, tokens))) (old, new) =
        case take (length old, tokens) of
          SOME (found, _) => if map termOf found = old then try place (length old, new) else NONE
        | NONE => NONE

      val places = rev (ListPair.zip (List.tabulate (length steps, fn back => back), steps))
      fun everywhere (edits, attempt) = List.concat (map (fn place => List.mapPartial (attempt place) edits) places)

      (* In order of preference, where they get equally far. *)
      fun changes () =
        List.concat
          [ everywhere (preferred_change, tryPreferred),
            everywhere (map (fn term => (0, [term])) terms, try),
            everywhere (map (fn term => (1, [term])) terms, try),
            everywhere ([(1, [])], try),
            everywhere ([(2, [])], try),
            everywhere ([(3, [])], try) ]

      val culprit = first (#2 (hd steps))
    in
      case if lookahead < leastAdvance then NONE else best is_keyword (changes ()) of
        SOME {deleted, inserted, span = (left, right), mended, ...} =>
          (error ("syntax error: " ^ describe showTerminal (deleted, inserted), left, right); SOME mended)
      | NONE => (error ("syntax error found at " ^ showTerminal (termOf culprit), leftOf culprit, leftOf culprit); NONE)
    end
end
