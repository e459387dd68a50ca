//! Declared datatypes, and the meaning of a written type.

use super::errors::{Errors, counted, did_you_mean};
use crate::syntax::{Binder, Calculus, DataDeclaration, Name, Program, Span, TypeExpr};
use crate::types::{Constructor, DataId, Head, Ty, Types};
use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;
use std::ops::Index;
use tertium_core::diagnostic::Diagnostic;

pub struct Datatype {
    pub name: Binder,
    pub params: Vec<Ty>,
    pub constructors: Vec<ConstructorInfo>,
}

pub struct ConstructorInfo {
    pub name: Binder,
    pub fields: Vec<Ty>,
}

pub struct Datatypes {
    pub all: PrimaryMap<DataId, Datatype>,
    pub constructors: FxHashMap<Name, Constructor>,
    /// Each type's name, with the number of its arguments.
    names: FxHashMap<Name, (Head, usize)>,
}

impl Index<Constructor> for Datatypes {
    type Output = ConstructorInfo;

    fn index(&self, constructor: Constructor) -> &ConstructorInfo {
        &self.all[constructor.datatype].constructors[constructor.index as usize]
    }
}

fn built_in(calculus: Calculus, support: bool) -> Vec<(&'static str, Head, usize)> {
    use Head::*;
    let mut names = vec![
        ("int", Int, 0),
        ("nat", Int, 0),
        ("bool", Bool, 0),
        ("unit", Unit, 0),
        ("ι", Unit, 0),
        ("exn", Packet, 0),
    ];
    match calculus {
        Calculus::Exn => names.push(("Lazy", Lazy, 1)),
        Calculus::Monadic => names.extend([("M", Computation, 1), ("R", Location, 1), ("K", Continuation, 1)]),
        Calculus::Need | Calculus::Pure(_) => {}
    }
    if support {
        names.extend([("Bytes", Bytes, 0), ("Ref", Ref, 1), ("Exn", Exn, 0), ("Site", Site, 0)]);
    }
    names
}

pub(super) fn repeated(what: &str, again: &Binder, first: Option<Span>) -> Diagnostic {
    let error =
        Diagnostic::error(format!("the {what} `{again}` is declared twice")).label(again.span, "declared again");
    match first {
        Some(span) => error.label(span, "first declared here"),
        None => error.note("it is built in"),
    }
}

impl Datatypes {
    /// The declarations may refer to each other in any order.
    pub(super) fn declare(program: &Program, support: bool, types: &mut Types, errors: &mut Errors) -> Datatypes {
        let names = built_in(program.calculus, support).into_iter();
        let names = names.map(|(name, head, arity)| (name.into(), (head, arity))).collect();
        let mut this = Datatypes { all: PrimaryMap::new(), constructors: FxHashMap::default(), names };
        for DataDeclaration { name, params, .. } in &program.datatypes {
            let params: Vec<Ty> = params.iter().map(|_| types.generic()).collect();
            let meaning = (Head::Data(this.all.next_key()), params.len());
            this.all.push(Datatype { name: name.clone(), params, constructors: Vec::new() });
            if let Some((earlier, _)) = this.names.insert(name.name.clone(), meaning) {
                let first = if let Head::Data(id) = earlier { Some(this.all[id].name.span) } else { None };
                errors.report(|| repeated("type", name, first));
            }
        }
        for (id, declaration) in this.all.keys().zip(&program.datatypes) {
            this.define(id, declaration, types, errors);
        }
        this
    }

    pub fn type_names(&self) -> impl Iterator<Item = (&Name, Head)> {
        self.names.iter().map(|(name, &(head, _))| (name, head))
    }

    fn define(&mut self, id: DataId, declaration: &DataDeclaration, types: &mut Types, errors: &mut Errors) {
        let mut params = FxHashMap::default();
        for (param, &ty) in declaration.params.iter().zip(&self.all[id].params) {
            if let Some((_, first)) = params.insert(&param.name, (ty, param.span)) {
                errors.report(|| repeated("type variable", param, Some(first)));
            }
        }
        for (index, constructor) in (0..).zip(&declaration.constructors) {
            let mut variable = |name: &Name, _: &mut Types| params.get(name).map(|&(ty, _)| ty);
            let fields =
                constructor.fields.iter().map(|field| self.meaning(field, &mut variable, types, errors)).collect();
            let name = &constructor.name;
            self.all[id].constructors.push(ConstructorInfo { name: name.clone(), fields });
            if let Some(first) = self.constructors.insert(name.name.clone(), Constructor { datatype: id, index }) {
                errors.report(|| repeated("constructor", name, Some(self[first].name.span)));
            }
        }
    }

    /// `variable` is asked about each name that is not a type's.
    pub(super) fn meaning(
        &self,
        written: &TypeExpr,
        variable: &mut impl FnMut(&Name, &mut Types) -> Option<Ty>,
        types: &mut Types,
        errors: &mut Errors,
    ) -> Ty {
        let (head, parts): (Head, Vec<&TypeExpr>) = match written {
            TypeExpr::Function(from, to) => (Head::Function, vec![from, to]),
            TypeExpr::Pair(first, second) => (Head::Pair, vec![first, second]),
            TypeExpr::Named(name, arguments) => match self.names.get(&name.name) {
                Some(&(head, arity)) if arity == arguments.len() => (head, arguments.iter().collect()),
                known => {
                    let ty = (known.is_none() && arguments.is_empty()).then(|| variable(&name.name, types));
                    return ty.flatten().unwrap_or_else(|| {
                        if let Some(plain) = self.respelled(name, arguments).filter(|_| known.is_none()) {
                            return self.meaning(&plain, variable, types, errors);
                        }
                        errors.report(|| self.misused(name, arguments.len()));
                        types.unknown()
                    });
                }
            },
        };
        let arguments: Vec<Ty> = parts.into_iter().map(|part| self.meaning(part, variable, types, errors)).collect();
        types.apply(head, &arguments)
    }

    /// What Moggi and Sabry mean by `Int`, `Bool`, `m τ` and `Mτ`.
    fn respelled(&self, name: &Binder, arguments: &[TypeExpr]) -> Option<TypeExpr> {
        let named = |text: &str, arguments| TypeExpr::Named(Binder { name: text.into(), span: name.span }, arguments);
        let is_monadic = self.names.get("M").is_some_and(|&(head, _)| head == Head::Computation);
        let plain = match (&*name.name, arguments) {
            ("Int", []) => named("int", Vec::new()),
            ("Bool", []) => named("bool", Vec::new()),
            ("m", [_]) => named("M", arguments.to_vec()),
            (word, []) => match word.split_at_checked(1)? {
                (head @ ("M" | "R" | "K"), greek) if greek.starts_with(|c| ('α'..='ω').contains(&c)) => {
                    named(head, vec![named(greek, Vec::new())])
                }
                _ => return None,
            },
            _ => return None,
        };
        is_monadic.then_some(plain)
    }

    fn misused(&self, name: &Binder, given: usize) -> Diagnostic {
        if let Some(&(_, arity)) = self.names.get(&name.name) {
            let error = Diagnostic::error(format!("the type `{name}` takes {}", counted(arity, "argument")));
            let hint = (given == 0).then(|| format!("as a field or an argument it needs parentheses: `({name} …)`"));
            return Diagnostic { hint, ..error.label(name.span, format!("given {given}")) };
        }
        let home = Calculus::ALL.into_iter().find(|&other| built_in(other, false).iter().any(|it| *it.0 == *name.name));
        let hint = home
            .map(|home| format!("`{name}` is a type under `calculus {home}`"))
            .or_else(|| did_you_mean(&name.name, self.names.keys().map(|name| &**name)))
            .unwrap_or_else(|| "declare it with `data`, or list it among the datatype's variables".into());
        Diagnostic::error(format!("there is no type `{name}`")).label(name.span, "unknown").hint(hint)
    }
}
