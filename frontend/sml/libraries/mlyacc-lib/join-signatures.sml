(* What ML-Lex generates. *)
signature LEXER =
sig
  structure UserDeclarations :
  sig
    type ('a, 'b) token
    type pos
    type svalue
  end
  val makeLexer : (int -> string) -> unit -> (UserDeclarations.svalue, UserDeclarations.pos) UserDeclarations.token
end

(* What ML-Lex generates from a specification with %arg. *)
signature ARG_LEXER =
sig
  structure UserDeclarations :
  sig
    type ('a, 'b) token
    type pos
    type svalue
    type arg
  end
  val makeLexer :
    (int -> string) -> UserDeclarations.arg -> unit
    -> (UserDeclarations.svalue, UserDeclarations.pos) UserDeclarations.token
end

(* What ML-Yacc generates. *)
signature PARSER_DATA =
sig
  type pos
  type svalue
  type arg
  type result
  structure LrTable : LR_TABLE
  structure Token : TOKEN
  sharing Token.LrTable = LrTable

  structure Actions :
  sig
    val actions :
      int * pos * (LrTable.state * (svalue * pos * pos)) list * arg
      -> LrTable.nonterm * (svalue * pos * pos) * (LrTable.state * (svalue * pos * pos)) list
    val void : svalue
    val extract : svalue -> result
  end

  structure EC :
  sig
    val is_keyword : LrTable.term -> bool
    val noShift : LrTable.term -> bool
    val preferred_change : (LrTable.term list * LrTable.term list) list
    val errtermvalue : LrTable.term -> svalue
    val showTerminal : LrTable.term -> string
    val terms : LrTable.term list
  end

  val table : LrTable.table
end

(* What PARSER and ARG_PARSER have in common. *)
signature PARSING =
sig
  structure Token : TOKEN
  structure Stream : STREAM
  exception ParseError
  type pos
  type result
  type arg
  type svalue
  val parse :
    int * (svalue, pos) Token.token Stream.stream * (string * pos * pos -> unit) * arg
    -> result * (svalue, pos) Token.token Stream.stream
  val sameToken : (svalue, pos) Token.token * (svalue, pos) Token.token -> bool
end

signature PARSER =
sig
  include PARSING
  val makeLexer : (int -> string) -> (svalue, pos) Token.token Stream.stream
end

signature ARG_PARSER =
sig
  include PARSING
  type lexarg
  val makeLexer : (int -> string) -> lexarg -> (svalue, pos) Token.token Stream.stream
end
