//! Support code: the part of a calculus that is the same for every program. It is written in `exn`, in `support/`,
//! and only what a program reaches is compiled with it.

use rustc_hash::FxHashMap;
use std::sync::LazyLock;
use tertium_core::{Context, Datatype, Expr, ExprKind, Name, Type, TypeKind, TypeVar, Types, Var};

/// A fact about the program, which support code sees as a constant.
#[derive(Clone, Copy)]
pub enum Flag {
    Eta,
    Eager,
    Handlers,
    Choice,
    Threads,
    /// A context inside an `Mfix` might be entered again.
    Reentry,
}

#[derive(Default)]
pub struct Support {
    pub values: FxHashMap<Name, (Var, Vec<TypeVar>)>,
    pub datatypes: FxHashMap<Name, Datatype>,
    pub constructors: FxHashMap<Name, (Datatype, u32)>,
}

pub static NO_SUPPORT: LazyLock<Support> = LazyLock::new(Support::default);

impl Support {
    /// The types of the arguments decide the instance.
    pub fn call(&self, cx: &mut Context, name: &str, arguments: Vec<Expr>) -> Expr {
        let (var, params) = &self.values[name];
        let (mut rest, mut found) = (cx.vars[*var].ty, FxHashMap::default());
        for argument in &arguments {
            match_types(&cx.types, cx.part_type(rest, 0), argument.ty, &mut found);
            rest = cx.part_type(rest, 1);
        }
        let ty = cx.types.substitute(cx.vars[*var].ty, &|param| found.get(&param).copied());
        let function = Expr::new(ExprKind::Var(*var, params.iter().map(|param| found[param]).collect()), ty);
        arguments.into_iter().fold(function, |function, argument| cx.apply(function, argument))
    }
}

fn match_types(types: &Types, general: Type, instance: Type, found: &mut FxHashMap<TypeVar, Type>) {
    if let TypeKind::Var(variable) = types[general] {
        found.insert(variable, instance);
    }
    let parts = types[general].children().zip(types[instance].children());
    parts.for_each(|(general, instance)| match_types(types, general, instance, found));
}
