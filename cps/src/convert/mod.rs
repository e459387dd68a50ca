//! Conversion of monomorphic Core to CPS, in one pass. `expr` has Pilière's equations.

mod data;
mod exception;
mod expr;
mod free;
mod function;
mod lazy;
mod prim;
mod represent;
mod top_level;

use crate::ir::*;
use cranelift_entity::PrimaryMap;
use function::Source;
use represent::{DataShape, Role};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;
use tertium_core::{self as core, Builtin, Context, Dec, Expr, ExprKind, Prim, Sources, Span, Type, TypeKind, Unit};

/// Converts a whole program, or the entries of a REPL one after another.
#[derive(Default)]
pub struct Converter {
    symbols: PrimaryMap<Symbol, ()>,
    exports: FxHashMap<core::Var, top_level::Export>,
    builtin_tags: FxHashMap<Builtin, Symbol>,
}

impl Converter {
    pub fn convert(&mut self, cx: &mut Context, sources: &Sources, unit: &Unit, world: World) -> Program {
        let mut program = Program::default();
        program.world = world;
        let mut conversion = Conversion {
            exceptions: exception::Exceptions::new(&mut program),
            cx,
            sources,
            session: self,
            program,
            representations: Default::default(),
            free: Default::default(),
            bindings: FxHashMap::default(),
            joins: FxHashMap::default(),
            foreigns: FxHashMap::default(),
            code: Builder::new("main", &[], Tys::new()),
            handler: Cont::Raise,
        };
        conversion.unit(unit);
        conversion.program
    }
}

/// What a variable stands for, in terms of the atoms of the function that is being written.
#[derive(Clone)]
enum Binding {
    Value(Atoms),
    /// A known function with what it captured. Stage `n` takes that and `n + 1` curried arguments; the last does the
    /// work, and each other returns a closure of the next.
    Function(Rc<[Func]>, Atoms),
    /// The value is in a record that is assigned once.
    Assigned(Layout, Atom),
}

impl Binding {
    fn atoms(&self) -> &[Atom] {
        match self {
            Binding::Value(atoms) | Binding::Function(_, atoms) => atoms,
            Binding::Assigned(_, record) => std::slice::from_ref(record),
        }
    }

    fn atoms_mut(&mut self) -> &mut [Atom] {
        match self {
            Binding::Value(atoms) | Binding::Function(_, atoms) => atoms,
            Binding::Assigned(_, record) => std::slice::from_mut(record),
        }
    }

    fn is_constant(&self) -> bool {
        self.atoms().iter().all(|atom| atom.is_constant())
    }
}

struct Conversion<'a> {
    cx: &'a mut Context,
    sources: &'a Sources,
    session: &'a mut Converter,
    program: Program,
    representations: represent::Representations,
    exceptions: exception::Exceptions,
    free: free::FreeVariables,
    bindings: FxHashMap<core::Var, Binding>,
    joins: FxHashMap<core::Label, Block>,
    foreigns: FxHashMap<ForeignDef, Foreign>,
    code: Builder,
    /// Where exceptions go from the code that is being written.
    handler: Cont,
}

impl Conversion<'_> {
    fn binding(&mut self, var: core::Var) -> Binding {
        self.bindings.get(&var).cloned().unwrap_or_else(|| self.import(var))
    }

    fn bind(&mut self, var: core::Var, value: Atoms) {
        self.bindings.insert(var, Binding::Value(value));
    }

    /// Binds each variable to as many of the atoms as its type needs.
    fn bind_all(&mut self, vars: &[core::Var], mut atoms: &[Atom]) {
        for &var in vars {
            let (own, rest) = atoms.split_at(self.flat_of(&[var]).len());
            self.bind(var, own.into());
            atoms = rest;
        }
    }

    fn flat_of(&mut self, vars: &[core::Var]) -> Tys {
        vars.iter().flat_map(|&var| self.flat(self.cx.vars[var].ty)).collect()
    }

    /// Makes an object: as static data if it can be.
    fn construct(&mut self, op: Op, args: &[Atom]) -> Atom {
        self.program.construct_statically(op, args).unwrap_or_else(|| self.code.op(op, args, Ty::Ptr))
    }

    fn load_fields(&mut self, layout: Layout, object: Atom) -> Atoms {
        self.code.load_fields(object, layout, &self.program.layouts[layout].fields)
    }

    fn store_fields(&mut self, layout: Layout, object: Atom, values: &[Atom]) {
        for (field, &value) in (0..).zip(values) {
            self.code.effect(Op::Store(layout, field), &[object, value]);
        }
    }
}
