//! Makes a program smaller for as long as it stays interesting.

use tertium_terms::syntax::{Calculus, Program, Term, TermKind};

/// The number of nodes, as the enumeration counts them.
pub fn size(term: &Term) -> usize {
    subterms(term).len()
}

/// Takes each simplification for which `interesting` holds, until none is left. Most candidates are ill-typed or open,
/// and `interesting` must refuse those.
pub fn shrink(mut program: Program, mut interesting: impl FnMut(&Program) -> bool) -> Program {
    let mut progress = true;
    while std::mem::take(&mut progress) {
        let mut position = 0;
        while let Some(&term) = subterms(&program.term).get(position) {
            let smaller = simpler(term, program.calculus).into_iter().find_map(|replacement| {
                let mut candidate = program.clone();
                replace(&mut candidate.term, position, replacement);
                interesting(&candidate).then_some(candidate)
            });
            match smaller {
                Some(smaller) => (program, progress) = (smaller, true),
                None => position += 1,
            }
        }
    }
    for index in (0..program.datatypes.len()).rev() {
        let mut candidate = program.clone();
        candidate.datatypes.remove(index);
        if interesting(&candidate) {
            program = candidate;
        }
    }
    program
}

/// Parents before their children, and a term's own subterms right after it.
fn subterms(term: &Term) -> Vec<&Term> {
    let (mut all, mut pending) = (Vec::new(), vec![term]);
    while let Some(term) = pending.pop() {
        all.push(term);
        term.for_each_child(|child| pending.push(child));
    }
    all
}

/// Replaces what [`subterms`] has at a position.
fn replace(term: &mut Term, position: usize, replacement: Term) {
    let mut pending = vec![term];
    for _ in 0..position {
        pending.pop().expect("the position is in the term").for_each_child_mut(|child| pending.push(child));
    }
    *pending.pop().expect("the position is in the term") = replacement;
}

/// What every replacement must lower, so that shrinking ends: the size, and then the literals.
fn weight(term: &Term) -> (usize, u128) {
    let all = subterms(term);
    let leaf = |term: &&Term| match *term.kind {
        TermKind::Int(n) => u128::from(n.unsigned_abs()),
        TermKind::Var(_) | TermKind::Constructor(_) | TermKind::BlackHole | TermKind::Fail => 1 << 64,
        _ => 0,
    };
    (all.len(), all.iter().map(leaf).sum())
}

/// What may stand in a term's place, simplest first.
fn simpler(term: &Term, calculus: Calculus) -> Vec<Term> {
    const DESCENDANTS: usize = 12;
    let mut candidates = stand_ins(calculus);
    let mut near = vec![term];
    for index in 0..DESCENDANTS {
        if let Some(&parent) = near.get(index) {
            parent.for_each_child(|child| near.push(child));
        }
    }
    candidates.extend(near.into_iter().cloned());
    candidates.extend(inlined(term));
    match &*term.kind {
        TermKind::Int(n) => candidates.extend([n / 2, n - n.signum()].map(|n| Term::new(TermKind::Int(n)))),
        TermKind::LetRec(bindings, body) => {
            candidates.extend(each_without(bindings).map(|rest| Term::new(TermKind::LetRec(rest, body.clone()))))
        }
        TermKind::Case(subject, arms) => {
            candidates.extend(each_without(arms).map(|rest| Term::new(TermKind::Case(subject.clone(), rest))))
        }
        _ => {}
    }
    // Stepping a large literal down by one would take for ever.
    let is_slow = |candidate: &Term| match (&*term.kind, &*candidate.kind) {
        (TermKind::Int(old), TermKind::Int(new)) => old.unsigned_abs() > 16 && old.abs_diff(*new) == 1,
        _ => false,
    };
    let limit = weight(term);
    candidates.retain(|candidate| weight(candidate) < limit && !is_slow(candidate));
    candidates.sort_by_cached_key(weight);
    candidates
}

/// Small terms of many types.
fn stand_ins(calculus: Calculus) -> Vec<Term> {
    let int = |n| Term::new(TermKind::Int(n));
    let mut kinds = match calculus {
        Calculus::Pure(_) => return vec![Term::lambda("x", Term::var("x"))],
        Calculus::Exn => vec![TermKind::BlackHole, TermKind::Lazy(int(0))],
        Calculus::Need => vec![TermKind::BlackHole],
        Calculus::Monadic => vec![TermKind::Fail, TermKind::Ret(int(0))],
    };
    kinds.extend([TermKind::Int(0), TermKind::Int(1), TermKind::Bool(true), TermKind::Bool(false)]);
    kinds.into_iter().map(Term::new).chain([Term::lambda("x", int(0))]).collect()
}

fn each_without<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    let indices = if items.len() > 1 { 0..items.len() } else { 0..0 };
    indices.map(|index| [&items[..index], &items[index + 1..]].concat())
}

/// A binding's body with the value in the variable's place. It may capture: a candidate need not mean the same.
fn inlined(term: &Term) -> Option<Term> {
    let (x, value, body) = match &*term.kind {
        TermKind::Let(binding, body) => (&binding.binder, &binding.value, body),
        TermKind::Apply(function, value) => match &*function.kind {
            TermKind::Lambda(x, _, body) => (x, value, body),
            _ => return None,
        },
        TermKind::Do(x, first, body) => match &*first.kind {
            TermKind::Ret(value) => (x, value, body),
            _ => return None,
        },
        _ => return None,
    };
    let mut result = body.clone();
    let mut pending = vec![&mut result];
    while let Some(part) = pending.pop() {
        if matches!(&*part.kind, TermKind::Var(name) if *name == x.name) {
            *part = value.clone();
        } else {
            part.for_each_child_mut(|child| pending.push(child));
        }
    }
    Some(result)
}
