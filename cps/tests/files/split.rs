//! The pass `split`, whose inputs are too large to write out.

use crate::case::{run, with_prelude};
use tertium_cps::{Counts, Program, Rewrite};

/// A chain of blocks that each print the function's parameter, and then the exit.
fn split_chain(blocks: usize, exit: &str) -> (Program, u64) {
    let block = |at: usize| format!("  k{at}():\n    foreign print(x)\n    k{}()\n", at + 1);
    let chain: String = (1..=blocks).map(block).collect();
    let text = format!("function f export -> ()\n  k0(x: int):\n    k1()\n{chain}  k{}():\n    {exit}", blocks + 1);
    let (mut program, mut counts) = (with_prelude(&text), Counts::default());
    run(&mut program, &["split".into()], &mut counts);
    (program, counts.of(Rewrite::Split))
}

#[test]
fn a_huge_function_becomes_pieces_that_pass_on_what_is_live() {
    let (program, fired) = split_chain(4000, "return()");
    assert_eq!((fired, pieces(&program)), (1, 8));
    assert_eq!(program.functions.values().flat_map(|piece| piece.stmts()).count(), 4000);
    let text = program.to_string();
    assert!(text.contains("call f.2(v0) to return or raise") && text.contains("function f.8 -> ()\n  k0(v0: int):"));
}

#[test]
fn a_function_of_moderate_size_and_one_with_a_loop_stay_whole() {
    for (blocks, exit) in [(2000, "return()"), (4000, "k1()")] {
        let (program, fired) = split_chain(blocks, exit);
        assert_eq!((fired, pieces(&program)), (0, 1));
    }
}

fn pieces(program: &Program) -> usize {
    program.functions.values().filter(|function| &*function.name == "f").count()
}
