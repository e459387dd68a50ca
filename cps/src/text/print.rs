//! The text of types, operations, exits and functions.

use super::mnemonics::Mnemonic;
use super::names::{BUILT_IN, Entity, Names};
use crate::ir::{
    Atom, Block, Callee, Cont, Exit, Field, Func, Function, Graph, Jump, Linkage, Op, Position, Program, Role, Ty, Var,
};

pub struct Printer<'a> {
    pub program: &'a Program,
    pub names: Names<'a>,
}

pub fn list<T>(items: impl IntoIterator<Item = T>, show: impl FnMut(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(", ")
}

pub fn linkage(linkage: Linkage) -> &'static str {
    match linkage {
        Linkage::Local => "",
        Linkage::Export(_) => " export",
        Linkage::Import(_) => " import",
    }
}

fn cont(cont: Cont) -> String {
    match cont {
        Cont::Return => "return".into(),
        Cont::Raise => "raise".into(),
        Cont::Block(block) => block.to_string(),
    }
}

impl<'a> Printer<'a> {
    pub fn new(program: &'a Program) -> Self {
        Printer { program, names: Names::new(program) }
    }

    pub fn ty(&mut self, ty: Ty) -> String {
        match (ty, Entity::of_type(ty)) {
            (_, Some(entity)) => self.names.of(entity),
            (Ty::Code(layout), _) => format!("code({})", self.names.of(Entity::Layout(layout))),
            (Ty::Continuation(signature), _) => format!("cont({})", self.names.of(Entity::Signature(signature))),
            _ => BUILT_IN.iter().find(|&&(_, other)| other == ty).expect("the other types are built in").0.into(),
        }
    }

    pub fn tys(&mut self, tys: &[Ty]) -> String {
        format!("({})", list(tys, |&ty| self.ty(ty)))
    }

    pub fn atom(&mut self, atom: Atom) -> String {
        match atom {
            Atom::Var(var) => var.to_string(),
            Atom::Int(value) => value.to_string(),
            Atom::Real(bits) if f64::from_bits(bits).is_finite() => format!("{:?}", f64::from_bits(bits)),
            Atom::Real(bits) => format!("0x{bits:016x}"),
            Atom::Real32(bits) if f32::from_bits(bits).is_finite() => format!("{:?}f", f32::from_bits(bits)),
            Atom::Real32(bits) => format!("0x{bits:08x}"),
            Atom::Immediate(value) => format!("#{value}"),
            Atom::Static(object) => self.names.of(Entity::Static(object)),
            Atom::Code(function) => format!("&{}", self.function_name(function)),
            Atom::Site(_) => "#site".into(),
            Atom::Blank => "_".into(),
        }
    }

    pub fn atoms(&mut self, atoms: &[Atom]) -> String {
        format!("({})", list(atoms, |&atom| self.atom(atom)))
    }

    pub fn function_name(&mut self, function: Func) -> String {
        self.names.of(Entity::Function(function))
    }

    fn field(&mut self, field: Field) -> String {
        format!("{}[{}]", self.ty(Ty::Object(field.layout)), field.index)
    }

    /// A word, what else picks out the operation, and then its operands.
    pub fn op(&mut self, op: &Op) -> String {
        let head = match *op {
            Op::Copy { .. } => "copy".into(),
            Op::Unary { op, .. } => op.word(),
            Op::Binary { op, .. } => op.word(),
            Op::Alloc { layout, .. } => format!("alloc {}", self.ty(Ty::Object(layout))),
            Op::Load { field, .. } => format!("load {}", self.field(field)),
            Op::Store { field, .. } => format!("store {}", self.field(field)),
            Op::Release { field, .. } => format!("release {}", self.field(field)),
            Op::Fill { field, .. } => format!("fill {}", self.field(field)),
            Op::LoadElement { field, .. } => format!("load_element {}", self.field(field)),
            Op::StoreElement { field, .. } => format!("store_element {}", self.field(field)),
            Op::CopyElements(ref copy) => format!("copy_elements {}", self.ty(Ty::Object(copy.layout))),
            Op::CommonBytes { .. } => "common_bytes".into(),
            Op::Foreign { function, .. } => format!("foreign {}", self.names.of(Entity::Foreign(function))),
            Op::Closure { signature, function, .. } => {
                format!("closure {} {}", self.ty(Ty::Closure(signature)), self.function_name(function))
            }
            Op::Captured { partial, index, .. } => {
                let signature = self.ty(Ty::Closure(partial.signature));
                format!("captured {signature} {}[{index} of {}]", self.function_name(partial.function), partial.held)
            }
            Op::Thunk { lazy, function, origin, .. } => {
                let (lazy, origin) = (self.ty(Ty::Lazy(lazy)), self.atom(Atom::Static(origin)));
                format!("thunk {lazy} {origin} {}", self.function_name(function))
            }
            Op::Ready { lazy, .. } => format!("ready {}", self.ty(Ty::Lazy(lazy))),
            Op::IsReady { lazy, .. } => format!("is_ready {}", self.ty(Ty::Lazy(lazy))),
            Op::Start { .. } => "start".into(),
            Op::Complete { .. } => "complete".into(),
            Op::Inspect { step, .. } => format!("inspect {}", step.word()),
        };
        head + &self.atoms(&op.operands())
    }

    fn callee(&mut self, callee: &Callee) -> String {
        let mut typed = |word: &str, ty: Ty| format!("{word} {}", self.ty(ty));
        let head = match *callee {
            Callee::Direct { function, .. } => format!("call {}", self.function_name(function)),
            Callee::Closure { signature, .. } => typed("apply", Ty::Closure(signature)),
            Callee::Capture { signature, .. } => typed("capture", Ty::Closure(signature)),
            Callee::Resume { signature, .. } => typed("resume", Ty::Closure(signature)),
            Callee::NewArray { layout, .. } => typed("new_array", Ty::Object(layout)),
            Callee::Substitute { layout, .. } => typed("substitute", Ty::Object(layout)),
            Callee::Force { lazy, .. } => typed("force", Ty::Lazy(lazy)),
            Callee::Finish { lazy, .. } => typed("finish", Ty::Lazy(lazy)),
            Callee::Fail { lazy, .. } => typed("fail", Ty::Lazy(lazy)),
            Callee::Enter { .. } => "enter".into(),
            Callee::RecordFailure(_) => "record_failure".into(),
            Callee::BlackHoleSite { .. } => "black_hole_site".into(),
        };
        head + &self.atoms(&callee.operands())
    }

    fn jump(&mut self, jump: &Jump) -> String {
        cont(jump.to) + &self.atoms(&jump.args)
    }

    pub fn exit(&mut self, exit: &Exit) -> String {
        match exit {
            Exit::Jump(jump) => self.jump(jump),
            Exit::Branch { on, jumps, check } => {
                let word = if *check { "if_rarely" } else { "if" };
                format!("{word} {} then {} else {}", self.atom(*on), self.jump(&jumps[0]), self.jump(&jumps[1]))
            }
            Exit::Switch { on, keys, jumps } => {
                let on = self.atom(*on);
                let keys = keys.iter().map(i64::to_string).chain(["_".to_string()]);
                format!(
                    "switch {on} [{}]",
                    list(keys.zip(jumps), |(key, jump)| format!("{key} => {}", self.jump(jump)))
                )
            }
            Exit::Call(call) => {
                let returns = call.returns.map_or("never".to_string(), cont);
                format!("{} to {returns} or {}", self.callee(&call.callee), cont(call.raises))
            }
            Exit::Unreachable => "unreachable".to_string(),
        }
    }

    /// The block's heading, statements and exit. A line says where it comes from, unless the one above it did.
    pub fn block_lines(&mut self, function: &Function, id: Block) -> Vec<String> {
        let (program, block) = (self.program, &function.blocks[id]);
        let mut last_shown = String::new();
        let mut line = |code: String, position: Position| {
            let shown = program.describe(position);
            if shown.is_empty() || shown == last_shown {
                return format!("  {code}");
            }
            last_shown = shown;
            format!("  {code}  ; {last_shown}")
        };
        let mut lines = vec![format!("{id}({}):", list(&block.params, |&param| self.typed(function, param)))];
        for stmt in &block.body {
            let result = stmt.result.map_or(String::new(), |var| self.typed(function, var) + " = ");
            lines.push(line(result + &self.op(&stmt.op), stmt.position));
        }
        lines.push(line(self.exit(&block.exit), block.exit.as_call().map(|call| call.position).unwrap_or_default()));
        lines
    }

    fn typed(&mut self, function: &Function, var: Var) -> String {
        format!("{var}: {}", self.ty(function.vars[var]))
    }

    pub fn function(&mut self, id: Func) -> String {
        let function = &self.program.functions[id];
        let mut text = format!("function {}{}", self.function_name(id), linkage(function.linkage));
        if self.program.main == Some(id) {
            text += " main";
        }
        match function.role {
            Role::Ordinary => {}
            Role::TopLevel => text += " top_level",
            Role::Entry(layout) => text += &format!(" entry {}", self.ty(Ty::Object(layout))),
        }
        text += &format!(" -> {}\n", self.tys(&function.results));
        for block in Graph::of(function).order {
            self.block_lines(function, block).iter().for_each(|line| text += &format!("  {line}\n"));
        }
        text
    }
}
