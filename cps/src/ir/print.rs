//! The IR as text, and as a Graphviz drawing.

use super::*;
use std::fmt::{self, Display, Formatter, Write};

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl Display for Ty {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl Display for Atom {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match *self {
            Atom::Var(var) => write!(f, "{var}"),
            Atom::Int(value) => write!(f, "{value}"),
            Atom::Real(bits) => write!(f, "{:?}", f64::from_bits(bits)),
            Atom::Real32(bits) => write!(f, "{:?}f", f32::from_bits(bits)),
            Atom::Immediate(value) => write!(f, "#{value}"),
            Atom::Static(object) => write!(f, "{object}"),
            Atom::Code(function) => write!(f, "&{function}"),
        }
    }
}

impl Display for Cont {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Cont::Return => f.write_str("return"),
            Cont::Raise => f.write_str("raise"),
            Cont::Block(block) => write!(f, "{block}"),
        }
    }
}

impl Display for Jump {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}({})", self.to, list(&self.args))
    }
}

impl Program {
    fn function_name(&self, function: Func) -> String {
        format!("{}.{function}", self.functions[function].name)
    }

    fn layout_name(&self, layout: Layout) -> String {
        format!("{}.{layout}", self.layouts[layout].name)
    }

    fn op_name(&self, op: Op) -> String {
        match op {
            Op::Alloc(layout) => format!("Alloc {}", self.layout_name(layout)),
            Op::Load(layout, field) => format!("Load {}.{field}", self.layout_name(layout)),
            Op::Store(layout, field) => format!("Store {}.{field}", self.layout_name(layout)),
            Op::Become(layout) => format!("Become {}", self.layout_name(layout)),
            Op::Closure(function) => format!("Closure {}", self.function_name(function)),
            Op::Thunk(function) => format!("Thunk {}", self.function_name(function)),
            Op::Foreign(foreign) => format!("Foreign {}", self.foreigns[foreign].name),
            _ => format!("{op:?}"),
        }
    }

    fn exit_text(&self, exit: &Exit) -> String {
        match exit {
            Exit::Jump(jump) => jump.to_string(),
            Exit::Branch { on, jumps, check } => {
                format!("if {}{on} then {} else {}", if *check { "rarely " } else { "" }, jumps[0], jumps[1])
            }
            Exit::Switch { on, keys, jumps } => {
                let keys = keys.iter().map(i64::to_string).chain(["_".to_string()]);
                format!("switch {on} [{}]", list(keys.zip(jumps).map(|(key, jump)| format!("{key} => {jump}"))))
            }
            Exit::Call(call) => {
                let callee = match call.callee {
                    Callee::Direct(function) => self.function_name(function),
                    other => format!("{other:?}"),
                };
                let returns = call.returns.map_or("never".to_string(), |cont| cont.to_string());
                format!("call {callee}({}) to {returns} or {}", list(&call.args), call.raises)
            }
            Exit::Unreachable => "unreachable".to_string(),
        }
    }

    /// The block's heading, statements and exit.
    fn block_lines(&self, function: &Function, id: Block) -> Vec<String> {
        let block = &function.blocks[id];
        let typed = |var: Var| format!("{var}: {}", function.vars[var]);
        let mut lines = vec![format!("{id}({}):", list(block.params.iter().copied().map(typed)))];
        for stmt in &block.body {
            let result = stmt.result.map_or(String::new(), |var| format!("{} = ", typed(var)));
            lines.push(format!("  {result}{} ({})", self.op_name(stmt.op), list(&stmt.args)));
        }
        lines.push(format!("  {}", self.exit_text(&block.exit)));
        lines
    }

    pub(crate) fn function_text(&self, id: Func) -> String {
        let function = &self.functions[id];
        let blocks = Graph::of(function).order.into_iter().flat_map(|block| self.block_lines(function, block));
        let heading = format!("function {} -> ({})\n", self.function_name(id), list(&function.results));
        blocks.fold(heading, |text, line| text + "  " + &line + "\n")
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let live = self.reachable();
        for (id, object) in self.statics.iter().filter(|(id, _)| live.statics.contains(*id)) {
            match &object.contents {
                Contents::Record(layout, atoms) => {
                    writeln!(f, "{id} = {} ({})", self.layout_name(*layout), list(atoms))
                }
                Contents::Sequence(layout, atoms) => {
                    writeln!(f, "{id} = {} [{}]", self.layout_name(*layout), list(atoms))
                }
                Contents::Bytes(bytes) => writeln!(f, "{id} = \"{}\"", bytes.escape_ascii()),
                Contents::Closure(code, atoms) => {
                    writeln!(f, "{id} = Closure {} ({})", self.function_name(*code), list(atoms))
                }
                Contents::Imported => writeln!(f, "{id} = {:?}", object.linkage),
            }?;
        }
        live.functions
            .keys()
            .filter(|&id| live.functions.contains(id))
            .try_for_each(|id| write!(f, "\n{}", self.function_text(id)))
    }
}

/// The graph of every function's continuations. Edges to a handler are dashed, and calls dotted.
pub fn dot(program: &Program) -> String {
    let mut text = String::new();
    draw(program, &mut text).expect("writing to a string succeeds");
    text
}

fn draw(program: &Program, out: &mut String) -> fmt::Result {
    let quote = |line: &str| line.replace('\\', "\\\\").replace('"', "\\\"");
    let live = program.reachable();
    let mut calls = String::new();
    writeln!(out, "digraph cps {{\n  node [shape=box, fontname=monospace];")?;
    for (id, function) in program.functions.iter().filter(|(id, _)| live.functions.contains(*id)) {
        writeln!(out, "  subgraph cluster_{id} {{\n    label=\"{}\";", quote(&program.function_name(id)))?;
        for block in Graph::of(function).order {
            let label: String = program.block_lines(function, block).iter().map(|line| quote(line) + "\\l").collect();
            writeln!(out, "    {id}_{block} [label=\"{label}\"];")?;
            let exit = &function.blocks[block].exit;
            for next in exit.successors() {
                let handles = exit.as_call().is_some_and(|call| call.raises == Cont::Block(next));
                writeln!(out, "    {id}_{block} -> {id}_{next}{};", if handles { " [style=dashed]" } else { "" })?;
            }
            if let Some(Call { callee: Callee::Direct(callee), .. }) = exit.as_call() {
                writeln!(calls, "  {id}_{block} -> {callee}_{} [style=dotted, constraint=false];", Block::ENTRY)?;
            }
        }
        writeln!(out, "  }}")?;
    }
    writeln!(out, "{calls}}}")
}
