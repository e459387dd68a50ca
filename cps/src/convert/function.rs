//! Functions and calls. A function takes what it captured as its first parameters, and its curried arguments at once.

use super::state::{Binding, Conversion, Known};
use crate::ir::{
    Atom, Atoms, Builder, Callee, Cont, Func, Function, Layout, LayoutDef, Name, Op, Ty, Tys, Var, atoms_of,
};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;
use std::rc::Rc;
use tertium_core::{self as core, Expr, ExprKind, Type};

/// A named function that captures more values than this takes one record of them, so that its callers need not hold
/// and pass them all.
const MOST_PASSED_CAPTURES: usize = 5;
/// The stages of a curried function take space with the square of their number.
const MOST_CURRIED: usize = 8;
/// The name of the function that a loop of the source becomes.
const LOOP: &str = "while";

/// What becomes a function.
pub struct Source<'e> {
    name: Name,
    /// Whether the source has the name. If not, a backtrace names the function around this one.
    pub is_named: bool,
    params: Vec<core::Var>,
    body: &'e Expr,
    pub handles: Option<Handles>,
    /// The record that the body's value is returned in.
    pub boxes_result: Option<Layout>,
}

/// The body of a handler makes its `y` from its one parameter, the continuation, and what the handler captured.
#[derive(Clone, Copy)]
pub struct Handles {
    pub y: core::Var,
    pub make_packet: Func,
    /// Stands for what the handler captured.
    pub held: core::Var,
}

impl<'e> Source<'e> {
    pub fn new(name: Name, params: Vec<core::Var>, body: &'e Expr) -> Self {
        Source { name, is_named: false, params, body, handles: None, boxes_result: None }
    }

    pub fn curried(name: Option<Name>, mut body: &'e Expr) -> Self {
        let mut params = Vec::new();
        while let ExprKind::Lambda(param, inner) = &body.kind
            && params.len() < MOST_CURRIED
        {
            params.push(*param);
            body = inner;
        }
        let is_named = name.as_deref().is_some_and(|name| name != LOOP);
        Source { is_named, ..Source::new(name.unwrap_or_else(|| "fn".into()), params, body) }
    }
}

/// What a group of functions takes from the function around it.
struct Captures {
    /// The variables whose bindings mention what is captured.
    variables: Vec<core::Var>,
    values: Atoms,
    record: Option<Layout>,
    /// The values, or the record of them.
    passed: Atoms,
}

impl Conversion<'_> {
    pub fn anonymous(&mut self, source: Source) -> Known {
        let captures = self.captures(std::slice::from_ref(&source), &[], usize::MAX);
        let known = self.declare_stages(&source, &captures);
        self.write_function(&source, &known, &captures, &[]);
        known
    }

    /// Binds functions that may refer to each other.
    pub fn named(&mut self, group: &[(core::Var, &Expr)]) {
        let name = |var: core::Var| Some(self.cx.vars[var].name.clone());
        let sources: Vec<Source> = group.iter().map(|&(var, lambda)| Source::curried(name(var), lambda)).collect();
        let vars: Vec<core::Var> = group.iter().map(|&(var, _)| var).collect();
        let captures = self.captures(&sources, &vars, MOST_PASSED_CAPTURES);
        let functions: Vec<Known> = sources.iter().map(|source| self.declare_stages(source, &captures)).collect();
        for (&var, known) in vars.iter().zip(&functions) {
            self.bindings.insert(var, Binding::Function(known.clone()));
        }
        let siblings = if captures.passed.is_empty() { &[][..] } else { &vars };
        for (source, known) in sources.iter().zip(&functions) {
            self.write_function(source, known, &captures, siblings);
        }
    }

    fn captures(&mut self, sources: &[Source], own: &[core::Var], most_passed: usize) -> Captures {
        let (bindings, exports) = (&self.bindings, &self.session.exports);
        let constant = |var| bindings.get(&var).map_or_else(|| exports.contains_key(&var), Binding::is_constant);
        let mut seen: FxHashSet<core::Var> = own.iter().copied().collect();
        let mut variables = Vec::new();
        for source in sources {
            seen.extend(source.params.iter().copied().chain(source.handles.map(|handles| handles.y)));
            let free = self.free.of(source.body, &constant);
            let used = free.iter().copied().chain(source.handles.map(|handles| handles.held));
            variables.extend(used.filter(|&var| seen.insert(var) && !constant(var)));
        }
        let mut values: Vec<Var> =
            variables.iter().flat_map(|var| bindings[var].atoms()).filter_map(|atom| atom.as_var()).collect();
        values.sort_unstable();
        values.dedup();
        let values = atoms_of(&values);
        if values.len() <= most_passed {
            return Captures { variables, passed: values.clone(), values, record: None };
        }
        let record = LayoutDef::record("captures", &self.types_of(&values));
        let layout = self.program.types.layouts.push(record);
        Captures { variables, passed: smallvec![self.alloc(layout, &values)], values, record: Some(layout) }
    }

    /// Writes the stages that return closures, and declares the last.
    fn declare_stages(&mut self, source: &Source, captures: &Captures) -> Known {
        let captured = self.types_of(&captures.passed);
        let params_up_to = |this: &mut Self, count: usize| -> Tys {
            captured.iter().copied().chain(this.flat_of(&source.params[..count])).collect()
        };
        let results = source.boxes_result.map_or_else(|| self.flat(source.body.ty), |it| smallvec![Ty::Object(it)]);
        let worker = Function::new(source.name.clone(), &params_up_to(self, source.params.len()), &results);
        let mut stages = vec![self.program.functions.push(worker)];
        let mut ty = source.body.ty;
        for (earlier, &param) in source.params.iter().enumerate().rev() {
            ty = self.cx.types.function(self.cx.vars[param].ty, ty);
            if earlier > 0 {
                let signature = self.signature(ty);
                let mut stage =
                    Builder::new(source.name.clone(), &params_up_to(self, earlier), &[Ty::Closure(signature)]);
                let rest = Op::Closure { signature, function: stages[0], held: stage.params() };
                let rest = stage.op(rest, Ty::Closure(signature));
                stage.jump(Cont::Return, &[rest]);
                stages.insert(0, self.program.functions.push(stage.function));
            }
        }
        Known { stages: stages.into(), ty, captured: captures.passed.clone() }
    }

    fn write_function(&mut self, source: &Source, known: &Known, captures: &Captures, siblings: &[core::Var]) {
        let worker = known.stages[known.stages.len() - 1];
        let outer_code = std::mem::replace(&mut self.code, Builder::resume(self.program.functions[worker].clone()));
        let outer_handler = std::mem::replace(&mut self.handler, Cont::Raise);
        let outer_name = self.source_function.clone();
        if source.is_named {
            self.source_function = Some(source.name.clone());
        }
        let rebound = captures.variables.iter().chain(siblings);
        let outer_bindings: Vec<(core::Var, Binding)> = rebound.map(|var| (*var, self.bindings[var].clone())).collect();

        let params = self.code.params();
        let (passed, arguments) = params.split_at(captures.passed.len());
        // Loading every field now, and not at each use, lets the record die: that is what keeps it safe for space.
        let values = captures.record.map_or_else(|| passed.into(), |layout| self.load_fields(layout, passed[0]));
        let pairs = captures.values.iter().zip(&values).chain(captures.passed.iter().zip(passed));
        let inner: FxHashMap<Atom, Atom> = pairs.map(|(&outer, &inner)| (outer, inner)).collect();
        for (var, binding) in &outer_bindings {
            let mut binding = binding.clone();
            binding.locals_mut().for_each(|atom| *atom = inner[atom]);
            self.bindings.insert(*var, binding);
        }
        self.bind_all(&source.params, arguments);
        if let Some(Handles { y, make_packet, held }) = source.handles {
            let captured = arguments.iter().chain(self.bindings[&held].atoms()).copied().collect();
            let known = Known { stages: Rc::new([make_packet]), ty: self.cx.vars[y].ty, captured };
            self.bindings.insert(y, Binding::Function(known));
        }
        if let Some(layout) = source.boxes_result {
            let value = self.value(source.body);
            let result = self.alloc(layout, &value);
            self.code.jump(Cont::Return, &[result]);
        } else {
            self.pass(source.body, Cont::Return);
        }

        self.bindings.extend(outer_bindings);
        (self.handler, self.source_function) = (outer_handler, outer_name);
        self.program.functions[worker] = std::mem::replace(&mut self.code, outer_code).function;
    }

    /// Binds each variable to as many of the atoms as its type needs.
    pub fn bind_all(&mut self, vars: &[core::Var], mut atoms: &[Atom]) {
        for &var in vars {
            let (own, rest) = atoms.split_at(self.flat_of(&[var]).len());
            self.bind(var, own.into());
            atoms = rest;
        }
    }

    pub fn closure(&mut self, known: Known) -> Atom {
        let signature = self.signature(known.ty);
        self.construct(
            Op::Closure { signature, function: known.stages[0], held: known.captured },
            Ty::Closure(signature),
        )
    }

    pub fn call_closure(&mut self, ty: Type, closure: Atom, args: Atoms) -> Callee {
        Callee::Closure { signature: self.signature(ty), closure, args }
    }

    pub fn apply(&mut self, expr: &Expr, c: Cont) {
        // Each argument with the application that it ends, the first last.
        let (mut head, mut spine) = (expr, Vec::new());
        while let ExprKind::Apply(function, argument, span) = &head.kind {
            spine.push((&**argument, head.ty, *span));
            head = function;
        }
        let mut function = match &head.kind {
            ExprKind::Var(var, _) => self.binding(*var),
            ExprKind::Lambda(..) => Binding::Function(self.anonymous(Source::curried(None, head))),
            _ => Binding::Value(self.value(head)),
        };
        let mut ty = head.ty;
        loop {
            let count = if let Binding::Function(known) = &function { known.stages.len().min(spine.len()) } else { 1 };
            let mut callee = match function {
                Binding::Function(known) => Callee::Direct { function: known.stages[count - 1], args: known.captured },
                unknown => {
                    let closure = self.read(unknown)[0];
                    self.call_closure(ty, closure, Atoms::new())
                }
            };
            let given = spine.split_off(spine.len() - count);
            if let Callee::Direct { args, .. } | Callee::Closure { args, .. } = &mut callee {
                args.extend(self.values(given.iter().rev().map(|&(argument, ..)| argument)));
            }
            let (_, result, span) = given[0];
            // A call that the source does not have leaves no frame.
            self.forget_place();
            self.locate(span);
            if spine.is_empty() {
                return self.code.call(callee, Some(c), self.handler);
            }
            let results = self.flat(result);
            (function, ty) = (Binding::Value(self.code.call_for(callee, &results, self.handler)), result);
        }
    }
}
