//! The SML/NJ Library and ML-Yacc's, by the programs in `tests/libraries`. They are too large to run in three ways.

use crate::{Scratch, shell};
use std::process::Command;

fn check(name: &str, options: &str) {
    let stem = format!("{}/tests/libraries/{name}", env!("CARGO_MANIFEST_DIR"));
    let expected = std::fs::read_to_string(format!("{stem}.out")).unwrap();
    shell(&format!("tertium run -O0 {options} '{stem}.mlb'")).prints(&expected);
}

fn check_at_both_sizes(name: &str) {
    check(name, "");
    check(name, "--default-type int32 --default-type word32");
}

#[test]
fn maps_sets_and_priority_queues() {
    check("ordered", "");
}

#[test]
fn tables_arrays_and_sorting() {
    check_at_both_sizes("containers");
}

#[test]
fn formats_encodings_and_random_numbers() {
    check_at_both_sizes("text");
}

#[test]
fn a_parser_repairs_syntax_errors() {
    check("parser", "");
}

#[test]
fn a_time_limit_stops_a_loop() {
    check("time-limit", "");
}

const GRAMMAR: &str = "%%
%name Sum
%term NUM of int | PLUS | EOF
%nonterm start of int | sum of int
%pos unit
%eop EOF
%noshift EOF
%%
start : sum (sum)
sum : NUM (NUM) | sum PLUS NUM (sum + NUM)
";

const LEXER: &str = "type pos = unit
type svalue = Tokens.svalue
type ('a, 'b) token = ('a, 'b) Tokens.token
type lexresult = (svalue, pos) token
fun eof () = Tokens.EOF ((), ())
%%
%header (functor SumLex (structure Tokens : Sum_TOKENS));
%%
[0-9] => (Tokens.NUM (valOf (Int.fromString yytext), (), ()));
\"+\" => (Tokens.PLUS ((), ()));
";

const MAIN: &str = "structure Main = struct
  structure Values = SumLrValsFun (structure Token = LrParser.Token)
  structure Lex = SumLex (structure Tokens = Values.Tokens)
  structure Parser = Join (structure LrParser = LrParser structure ParserData = Values.ParserData structure Lex = Lex)
  val input = TextIO.openString \"1+23+4\"
  fun report (message, (), ()) = print (message ^ \"\\n\")
  val (sum, _) = Parser.parse (15, Parser.makeLexer (fn n => TextIO.inputN (input, n)), report, ())
  val () = print (Int.toString sum)
end";

#[test]
fn a_group_has_its_parser_and_lexer_generated() {
    if ["ml-yacc", "ml-lex"].iter().any(|tool| Command::new(tool).output().is_err()) {
        return;
    }
    let scratch = Scratch::new();
    let group = "Group is main.sml sum.grm sum.lex $/basis.cm $/ml-yacc-lib.cm";
    for (name, text) in [("sum.grm", GRAMMAR), ("sum.lex", LEXER), ("main.sml", MAIN), ("sources.cm", group)] {
        scratch.write(name, text);
    }
    scratch.shell("tertium run -O0 sources.cm").prints("syntax error: inserting  PLUS\n10");
}
