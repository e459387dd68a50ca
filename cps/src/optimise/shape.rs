//! What is known of a value from the operation that made it.
//!
//! Nothing is known of a thunk in this way: it changes its shape when it runs, and again when the collector moves it.

use super::view::View;
use crate::ir::{
    Atom, Atoms, Block, Call, Callee, Contents, Function, Layout, Lazy, ObjectKind, Op, Partial, Program, Stmt, Ty,
    Tys, Unary, Var, atoms_of,
};
use cranelift_entity::{EntityRef, EntitySet};
use smallvec::smallvec;

/// A way to make an object from its parts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shape {
    Record(Layout),
    Closure(Partial),
    Ready(Lazy),
}

#[derive(Clone, Copy)]
pub struct Made<'a> {
    pub shape: Shape,
    pub parts: &'a [Atom],
}

/// The operation that defines each variable, if one does.
pub struct Definitions(Vec<Option<Op>>);

impl Definitions {
    pub fn none(function: &Function) -> Definitions {
        Definitions(vec![None; function.vars.len()])
    }

    pub fn of(function: &Function) -> Definitions {
        let mut definitions = Definitions::none(function);
        function.stmts().for_each(|stmt| definitions.record(stmt));
        definitions
    }

    pub fn record(&mut self, stmt: &Stmt) {
        if let Some(var) = stmt.result {
            self.0[var.index()] = Some(stmt.op.clone());
        }
    }

    pub fn get(&self, atom: Atom) -> Option<&Op> {
        self.0.get(atom.as_var()?.index())?.as_ref()
    }

    /// How the object was made, whether by a statement or as static data. A mutable one may have other parts by now.
    pub fn made<'a>(&'a self, view: &'a View, atom: Atom) -> Option<Made<'a>> {
        let record = |layout, parts| Made { shape: Shape::Record(layout), parts };
        let closure = |signature, function, parts: &'a [Atom]| Made {
            shape: Shape::Closure(Partial { signature, function, held: parts.len() as u32 }),
            parts,
        };
        if let Atom::Static(object) = atom {
            return match view.contents(object) {
                Contents::Record(layout, fields) => Some(record(*layout, fields)),
                Contents::Closure(signature, function, held) => Some(closure(*signature, *function, held)),
                Contents::Sequence(..) | Contents::Bytes(_) | Contents::Imported(_) => None,
            };
        }
        match self.get(atom)? {
            Op::Alloc { layout, .. } if view.program.types.layouts[*layout].kind == ObjectKind::Thunk => None,
            Op::Alloc { layout, fields } => Some(record(*layout, fields)),
            Op::Closure { signature, function, held } => Some(closure(*signature, *function, held)),
            Op::Ready { lazy, value } => Some(Made { shape: Shape::Ready(*lazy), parts: std::slice::from_ref(value) }),
            _ => None,
        }
    }

    /// As `made`, for an object that an equal one can stand for.
    pub fn constructed<'a>(&'a self, view: &'a View, atom: Atom) -> Option<Made<'a>> {
        let has_identity = |shape| matches!(shape, Shape::Record(it) if view.program.types.layouts[it].has_identity());
        self.made(view, atom).filter(|made| !has_identity(made.shape))
    }

    /// The value of a thunk of this type that is known to be ready.
    pub fn ready_value(&self, view: &View, function: &Function, lazy: Lazy, thunk: Atom) -> Option<Atom> {
        let is_pointer = view.program.types.lazies[lazy].value.is_pointer();
        if is_pointer && !function.is_lazy(thunk) {
            return Some(thunk);
        }
        // What is left is a `Ready`, or the record that stands for a thunk of a number.
        self.made(view, thunk).map(|made| made.parts[0])
    }

    /// The parts of an object that is known to have this shape.
    pub fn parts(&self, view: &View, function: &Function, atom: Atom, shape: Shape) -> Option<Atoms> {
        match shape {
            Shape::Ready(lazy) => Some(smallvec![self.ready_value(view, function, lazy, atom)?]),
            _ => self.constructed(view, atom).filter(|made| made.shape == shape).map(|made| made.parts.into()),
        }
    }
}

impl Shape {
    pub fn part_types(self, program: &Program) -> Tys {
        match self {
            Shape::Record(layout) => program.types.layouts[layout].fields.clone(),
            Shape::Closure(Partial { function, held, .. }) => {
                program.functions[function].param_types()[..held as usize].into()
            }
            Shape::Ready(lazy) => smallvec![program.types.lazies[lazy].value],
        }
    }

    /// The layout, if the shape is a tuple's and every value of the type has it.
    pub fn tuple_for(self, program: &Program, ty: Ty) -> Option<Layout> {
        let Shape::Record(layout) = self else { return None };
        (ty == Ty::Object(layout) && program.types.layouts[layout].tuple).then_some(layout)
    }

    /// Makes the block take the parts in place of the parameter at this position, and put the object together again.
    pub fn spread_parameter(self, program: &Program, function: &mut Function, block: Block, position: usize) {
        let vars = function.new_vars(&self.part_types(program));
        let parts = atoms_of(&vars);
        let (op, ty) = match self {
            Shape::Record(layout) => (Op::Alloc { layout, fields: parts }, program.types.of_layout(layout)),
            Shape::Closure(Partial { signature, function, .. }) => {
                (Op::Closure { signature, function, held: parts }, Ty::Closure(signature))
            }
            Shape::Ready(lazy) => (Op::Ready { lazy, value: parts[0] }, Ty::Lazy(lazy)),
        };
        let block = &mut function.blocks[block];
        let whole = block.params.remove(position);
        block.params.insert_from_slice(position, &vars);
        block.body.insert(0, Stmt::defining(whole, op));
        let declared = std::mem::replace(&mut function.vars[whole], ty);
        assert!(program.types.is_subtype(ty, declared), "a parameter is spread in a shape of its type");
    }
}

/// The variables of which some use needs the object itself, and would not do with its parts. Being the argument at a
/// position of a direct call is no such use if `harmless` says so.
pub fn escaping(function: &Function, harmless: impl Fn(Var, &Call, usize) -> bool) -> EntitySet<Var> {
    let mut escapes = EntitySet::new();
    let mut escape = |atom: &Atom| escapes.extend(atom.as_var());
    for block in function.blocks.values() {
        for stmt in &block.body {
            match stmt.op {
                Op::Load { .. } | Op::Unary { op: Unary::Tag | Unary::IsImmediate, .. } | Op::IsReady { .. } => {}
                _ => stmt.op.for_each_operand(&mut escape),
            }
        }
        block.exit.jumps().iter().flat_map(|jump| &jump.args).for_each(&mut escape);
        let Some(call) = block.exit.as_call() else { continue };
        match &call.callee {
            Callee::Direct { args, .. } => {
                let is_needed = |&(at, arg): &(usize, &Atom)| arg.as_var().is_some_and(|var| !harmless(var, call, at));
                args.iter().enumerate().filter(is_needed).for_each(|(_, arg)| escape(arg));
            }
            Callee::Closure { args, .. } => args.iter().for_each(&mut escape),
            Callee::Force { site, .. } => escape(site),
            other => other.for_each_operand(&mut escape),
        }
    }
    escapes
}
