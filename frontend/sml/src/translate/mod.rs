//! From elaborated code to Core, once every type is determined. It also finds the warnings about matches.
//!
//! A declaration of the Basis Library is translated when code that uses it is, and comes before that code.

mod alternatives;
mod backtrace;
mod blame;
mod c_calls;
mod c_types;
mod declaration;
mod expression;
mod operation;
mod pattern;
mod resize;
mod rules;
mod show;
mod types;
mod warning;

pub use c_types::c_header;

use crate::statics::Elaborator;
use crate::statics::env::Value;
use crate::statics::typed::{self, Use, Variable};
use crate::types::{List, Ty, TyCon};
use cranelift_entity::SecondaryMap;
use cranelift_entity::packed_option::PackedOption;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use tertium_core::diagnostic::Diagnostic;
use tertium_core::{Context, Datatype, Dec, Expr, ExprKind, Name, Prim, Span, TopDec, Type, Unit, Var};

/// What has been translated so far, which the later entries of a session build on.
#[derive(Default)]
pub struct Tables {
    /// Each with the parameters of its declaration.
    variables: SecondaryMap<Variable, (PackedOption<Var>, List)>,
    types: SecondaryMap<Ty, PackedOption<Type>>,
    datatypes: FxHashMap<TyCon, Datatype>,
    /// The library's variables that have the name of a partial function: see `blame`.
    partial: FxHashSet<Var>,
    /// The declaration in C of each symbol that the program defines.
    pub c_exports: BTreeMap<Name, String>,
}

pub struct Translator<'a> {
    elaborator: &'a mut Elaborator,
    cx: &'a mut Context,
    tables: &'a mut Tables,
    library: Vec<Dec>,
    /// Whether the declaration in hand is one of the library's.
    in_library: bool,
    /// With the errors that annotations have made of some.
    pub warnings: Vec<Diagnostic>,
    /// A functor's body is translated once for each application, and warned about only once.
    warned: FxHashSet<Span>,
    /// The variables that stand for an exception that a handler has caught, each with the variable of its site.
    caught: FxHashMap<Var, Var>,
    /// Likewise, until they are defined.
    catching: FxHashMap<Variable, Var>,
}

impl<'a> Translator<'a> {
    pub fn new(elaborator: &'a mut Elaborator, cx: &'a mut Context, tables: &'a mut Tables) -> Self {
        Translator {
            elaborator,
            cx,
            tables,
            library: Vec::new(),
            in_library: false,
            warnings: Vec::new(),
            warned: FxHashSet::default(),
            caught: FxHashMap::default(),
            catching: FxHashMap::default(),
        }
    }

    pub fn program(&mut self, decs: Vec<typed::Dec>, unit: &mut Unit) {
        let mut translated = Vec::with_capacity(decs.len());
        decs.into_iter().for_each(|dec| self.declaration(dec, true, &mut translated));
        self.append(translated, unit);
    }

    /// Makes a unit a whole program, which runs its exit actions however it ends.
    pub fn finish(&mut self, unit: &mut Unit) {
        self.report_uncaught(if self.elaborator.options.as_mlton { "MLtonExit" } else { "Exit" }, "uncaught", unit);
        let end = self.call_library("Exit", "finish", Expr::unit(), Type::UNIT, None);
        let end = self.effect(end);
        self.append(vec![end], unit);
    }

    /// Makes a unit one entry of a top level, after which the program goes on.
    pub fn finish_entry(&mut self, number: i64, unit: &mut Unit) {
        self.report_uncaught("Exit", "report", unit);
        let end = ExprKind::Foreign { name: "finish_entry".into(), pure: false, arguments: vec![Expr::int(number)] };
        let end = self.effect(Expr::new(end, Type::UNIT));
        self.append(vec![end], unit);
    }

    fn report_uncaught(&mut self, structure: &str, reporter: &str, unit: &mut Unit) {
        let caught = self.cx.types.tuple(vec![Type::EXN, Type::SITE]);
        let caught = self.cx.fresh_var("caught", caught);
        let [exception, site] = [0, 1].map(|index| self.cx.select(self.cx.use_var(caught), index));
        let exception = self.with_history(exception, site.clone());
        let argument = self.cx.tuple(vec![exception, site]);
        let report = self.call_library(structure, reporter, argument, Type::UNIT, None);
        unit.on_uncaught = Some(self.cx.lambda(caught, report));
    }

    /// Adds the program's own declarations to a unit, whose library declarations all stay before them.
    fn append(&mut self, decs: Vec<Dec>, unit: &mut Unit) {
        let own = unit.decs.partition_point(|top| top.on_demand);
        unit.decs.splice(own..own, self.library.drain(..).map(|dec| TopDec { dec, on_demand: true }));
        unit.decs.extend(decs.into_iter().map(|dec| TopDec { dec, on_demand: false }));
    }

    fn effect(&mut self, value: Expr) -> Dec {
        Dec::val(self.cx.fresh_var("_", value.ty), value)
    }

    /// The Core variable of a binding occurrence.
    fn define(&mut self, variable: Variable, ty: Type, params: List) -> Var {
        let var = self.cx.fresh_var(self.elaborator.symbols.name(self.elaborator.variables[variable]), ty);
        self.tables.variables[variable] = (var.into(), params);
        self.note_if_partial(var);
        self.note_if_caught(variable, var);
        var
    }

    /// The Core variable of a use, with the parameters of its declaration.
    fn resolve(&mut self, variable: Variable) -> (Var, List) {
        if self.tables.variables[variable].0.is_none()
            && let Some(dec) = self.elaborator.library.take_declaration(variable)
        {
            let (mut decs, outer) = (Vec::new(), std::mem::replace(&mut self.in_library, true));
            self.declaration(dec, true, &mut decs);
            self.in_library = outer;
            self.library.append(&mut decs);
        }
        let (var, params) = self.tables.variables[variable];
        (var.expect("a variable is defined before it is used"), params)
    }

    /// A use of a variable that a pattern has just bound.
    fn use_of(&mut self, variable: Variable) -> Expr {
        let (var, _) = self.resolve(variable);
        self.cx.use_var(var)
    }

    /// A value of the Basis Library. A fault there is reported as an error, which spoils the unit.
    fn library_value(&mut self, structure: &str, name: &str) -> Option<Value> {
        let value = self.elaborator.library_value(structure, name);
        if value.is_none() {
            self.elaborator.report(|_| Diagnostic::error(format!("the Basis Library lacks `{structure}.{name}`")));
        }
        value.filter(|_| self.elaborator.errors.is_empty())
    }

    /// A call of a monomorphic function of the Basis Library.
    fn call_library(&mut self, structure: &str, name: &str, argument: Expr, result: Type, span: Option<Span>) -> Expr {
        match self.library_value(structure, name) {
            Some(Value { access, arguments, .. }) => self.call(access, arguments, span, argument, result),
            None => unreachable(result),
        }
    }

    /// A call of a function of the Basis Library that has one type variable.
    fn call_generic(&mut self, structure: &str, name: &str, instance: Ty, argument: Expr, result: Type) -> Expr {
        let Some(function) = self.library_value(structure, name) else { return unreachable(result) };
        let arguments = self.elaborator.types.list(&[instance]);
        self.call(function.access, arguments, None, argument, result)
    }

    fn call_use(&mut self, Use { access, arguments, span, .. }: Use, argument: Expr, result: Type) -> Expr {
        self.call(access, arguments, Some(span), argument, result)
    }
}

/// Stands for code with errors, which is never run.
fn unreachable(ty: Type) -> Expr {
    Expr::prim(Prim::Unreachable, Vec::new(), ty)
}
