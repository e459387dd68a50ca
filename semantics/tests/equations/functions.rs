//! Random functions with their mutants and reducts.
//!
//! A function is made by cutting subterms out of a random program, and taking them as arguments. So it is of a higher
//! order, and one context is known for it: the one that gives it those subterms back.

use crate::{is_well_typed, parse};
use fastrand::Rng;
use std::collections::BTreeSet;
use tertium_semantics::{generate, size};
use tertium_terms::syntax::{Binder, Binding, Calculus, Name, Operator, Pattern, PatternKind, Program, Term, TermKind};

const LARGEST: usize = 120;

#[derive(Clone)]
pub struct Function {
    /// The random program, with the calls of the parameters in it.
    body: Program,
    arguments: Vec<(Name, Term)>,
}

impl Function {
    pub fn random(calculus: Calculus, rng: &mut Rng) -> Option<Function> {
        let body = parse(&generate::random(calculus, rng.u64(..), 0));
        let bound = binders(&body.term);
        // With no name bound twice, nothing here can capture.
        if size(&body.term) > LARGEST || bound.iter().collect::<BTreeSet<_>>().len() < bound.len() {
            return None;
        }
        let mut function = Function { body, arguments: Vec::new() };
        (0..rng.usize(1..=3)).for_each(|index| function.cut(format!("argument{index}").into(), &bound, rng));
        (!function.arguments.is_empty() && is_well_typed(&function.applied())).then_some(function)
    }

    fn cut(&mut self, param: Name, bound: &[Name], rng: &mut Rng) {
        let whole = size(&self.body.term);
        let part = subterm(&mut self.body.term, rng.usize(..whole));
        let (inner, used) = (binders(part), variables(part));
        if size(part) > whole / 2 || self.arguments.iter().any(|(earlier, _)| used.contains(earlier)) {
            return;
        }
        let mut free: Vec<_> = bound.iter().filter(|name| used.contains(name) && !inner.contains(name)).collect();
        let unit = Name::from("_");
        if free.is_empty() && self.body.calculus == Calculus::Exn && size(part) > 1 {
            free.push(&unit);
        }
        let operand =
            |name: &&Name| if **name == unit { Term::new(TermKind::Unit) } else { Term::var(Name::clone(name)) };
        let call = free.iter().map(operand).fold(Term::var(param.clone()), Term::apply);
        let lifted =
            free.into_iter().rfold(std::mem::replace(part, call), |body, name| Term::lambda(name.clone(), body));
        self.arguments.push((param, lifted));
    }

    fn abstracted(&self) -> Term {
        self.arguments.iter().rfold(self.body.term.clone(), |body, (param, _)| Term::lambda(param.clone(), body))
    }

    pub fn program(&self) -> Program {
        let is_monadic = self.body.calculus == Calculus::Monadic;
        let term = if is_monadic { Term::new(TermKind::Ret(self.abstracted())) } else { self.abstracted() };
        Program { term, ..self.body.clone() }
    }

    /// The function in its known context.
    pub fn applied(&self) -> Program {
        let arguments = self.arguments.iter().map(|(_, argument)| argument.clone());
        Program { term: arguments.fold(self.abstracted(), Term::apply), ..self.body.clone() }
    }

    /// With one small change, if that is well typed.
    pub fn mutant(&self, rng: &mut Rng) -> Option<Function> {
        let (mut mutant, names) = (self.clone(), variables(&self.body.term));
        let part = subterm(&mut mutant.body.term, rng.usize(..size(&self.body.term)));
        let mut children = Vec::new();
        part.for_each_child(|child| children.push(child.clone()));
        match (&mut *part.kind, rng.bool()) {
            (TermKind::Int(value), _) => *value = value.wrapping_add(rng.choice([-1, 1])?),
            (TermKind::Bool(value), _) => *value = !*value,
            (TermKind::Var(name), _) => *name = rng.choice(names)?,
            (TermKind::Binary(operator, ..), true) => {
                use Operator::*;
                let others = if operator.is_comparison() { [Equal, Less, LessOrEqual] } else { [Add, Sub, Mul] };
                *operator = rng.choice(others)?
            }
            (TermKind::Binary(_, a, b) | TermKind::Pair(a, b) | TermKind::Or(a, b), false)
            | (TermKind::If(_, a, b), true) => std::mem::swap(a, b),
            (TermKind::Mfix(x, body), true) => *part.kind = TermKind::Fix(x.clone(), body.clone()),
            _ => *part = rng.choice(children)?,
        }
        is_well_typed(&mutant.applied()).then_some(mutant)
    }

    /// With one redex contracted, anywhere in it.
    pub fn reduct(&self, rng: &mut Rng) -> Option<Function> {
        let mut positions: Vec<_> = (0..size(&self.body.term)).collect();
        rng.shuffle(&mut positions);
        let mut reduct = self.clone();
        positions.into_iter().find_map(|position| {
            let redex = subterm(&mut reduct.body.term, position);
            contracted(redex, self.body.calculus).map(|contractum| *redex = contractum)
        })?;
        is_well_typed(&reduct.program()).then_some(reduct)
    }
}

fn contracted(term: &Term, calculus: Calculus) -> Option<Term> {
    use TermKind::*;
    let is_value = |term: &Term| matches!(*term.kind, Var(_) | Int(_) | Bool(_) | Unit | Lambda(..));
    let can_substitute = |value: &Term| calculus == Calculus::Monadic || is_value(value);
    Some(match &*term.kind {
        Apply(function, argument) => match &*function.kind {
            Lambda(x, _, body) if can_substitute(argument) => substituted(body, x, argument),
            Lambda(x, _, body) => Term::new(Let(Binding { binder: x.clone(), value: argument.clone() }, body.clone())),
            Handler { .. } if calculus == Calculus::Exn => {
                let mut handler = function.clone();
                handler.for_each_child_mut(|part| *part = Term::apply(part.clone(), argument.clone()));
                handler
            }
            Raise(packet) if is_value(packet) => function.clone(),
            _ => return None,
        },
        Let(Binding { binder, value }, body) if can_substitute(value) => substituted(body, binder, value),
        Mu(x, body) | Fix(x, body) => substituted(body, x, term),
        Handler { y, body, .. } if !variables(body).contains(&y.name) => body.clone(),
        If(condition, then, otherwise) => match *condition.kind {
            Bool(holds) => if holds { then } else { otherwise }.clone(),
            _ => return None,
        },
        _ => return None,
    })
}

fn substituted(body: &Term, x: &Binder, value: &Term) -> Term {
    if matches!(&*body.kind, TermKind::Var(name) if *name == x.name) {
        return value.clone();
    }
    let mut result = body.clone();
    result.for_each_child_mut(|part| *part = substituted(part, x, value));
    result
}

fn subterm(term: &mut Term, position: usize) -> &mut Term {
    let (mut found, mut left) = (None, position);
    if position == 0 {
        return term;
    }
    term.for_each_child_mut(|child| match size(child) {
        _ if found.is_some() => {}
        nodes if nodes < left => left -= nodes,
        _ => found = Some(child),
    });
    subterm(found.expect("the position is in the term"), left - 1)
}

fn variables(term: &Term) -> Vec<Name> {
    let mut names = if let TermKind::Var(name) = &*term.kind { vec![name.clone()] } else { Vec::new() };
    term.for_each_child(|child| names.extend(variables(child)));
    names
}

fn binders(term: &Term) -> Vec<Name> {
    use TermKind::*;
    let mut names = match &*term.kind {
        Lambda(x, ..) | Mu(x, _) | Do(x, ..) | Fix(x, _) | Mfix(x, _) | CallCc(x, _) => vec![x.name.clone()],
        Let(binding, _) => vec![binding.binder.name.clone()],
        LetRec(bindings, _) => bindings.iter().map(|binding| binding.binder.name.clone()).collect(),
        Handler { y, x, .. } => vec![y.name.clone(), x.name.clone()],
        Case(_, arms) => arms.iter().flat_map(|(pattern, _)| pattern_variables(pattern)).collect(),
        _ => Vec::new(),
    };
    names.retain(|name| &**name != "_");
    term.for_each_child(|child| names.extend(binders(child)));
    names
}

fn pattern_variables(pattern: &Pattern) -> Vec<Name> {
    match &pattern.kind {
        PatternKind::Var(name) => vec![name.clone()],
        PatternKind::Pair(first, second) => [pattern_variables(first), pattern_variables(second)].concat(),
        PatternKind::Constructor(_, fields) => fields.iter().flat_map(pattern_variables).collect(),
        _ => Vec::new(),
    }
}
