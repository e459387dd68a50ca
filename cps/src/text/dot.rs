//! The IR as a Graphviz drawing.

use super::print::Printer;
use crate::ir::{Block, Cont, Graph, Program};
use std::fmt::{self, Write};

/// The graph of every function's continuations. Edges to a handler are dashed, and calls dotted.
pub fn dot(program: &Program) -> String {
    let mut text = String::new();
    draw(program, &mut text).expect("writing to a string succeeds");
    text
}

fn quote(line: &str) -> String {
    line.replace('\\', "\\\\").replace('"', "\\\"")
}

fn draw(program: &Program, out: &mut String) -> fmt::Result {
    let live = program.reachable();
    let mut printer = Printer::new(program);
    let mut calls = String::new();
    writeln!(out, "digraph cps {{\n  node [shape=box, fontname=monospace];")?;
    for (id, function) in program.functions.iter().filter(|(id, _)| live.functions.contains(*id)) {
        writeln!(out, "  subgraph cluster_{id} {{\n    label=\"{}\";", quote(&printer.function_name(id)))?;
        for block in Graph::of(function).order {
            let label: String = printer.block_lines(function, block).iter().map(|line| quote(line) + "\\l").collect();
            writeln!(out, "    {id}_{block} [label=\"{label}\"];")?;
            let call = function.blocks[block].exit.as_call();
            for next in function.blocks[block].exit.successors() {
                let handles = call.is_some_and(|call| call.raises == Cont::Block(next));
                writeln!(out, "    {id}_{block} -> {id}_{next}{};", if handles { " [style=dashed]" } else { "" })?;
            }
            if let Some((callee, _)) = call.and_then(|call| call.as_direct()) {
                writeln!(calls, "  {id}_{block} -> {callee}_{} [style=dotted, constraint=false];", Block::ENTRY)?;
            }
        }
        writeln!(out, "  }}")?;
    }
    writeln!(out, "{calls}}}")
}
