//! Finds how much a program needs beside its continuations, and which of its terms need any of that.
//!
//! A `try` or a thunk delimits the evaluation of its body, and a continuation has no limit. So they stay as they are
//! only if none of their bodies needs a continuation. Otherwise all `try`s become a second continuation, or all thunks
//! go to a store.

use crate::check::Tables;
use crate::coverage::is_exhaustive;
use crate::syntax::{Builtin, CATCHABLE, Operator};
use crate::tree::{Form, Kind, Node};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Effects {
    /// The built-in exceptions that go to the second continuation. Any other ends the program where it is raised.
    pub caught: Vec<Builtin>,
    pub has_store: bool,
    /// The terms that need their continuation.
    serious: FxHashSet<*const Node>,
    /// The `case`s that can raise a `Match` that is caught.
    partial: FxHashSet<*const Node>,
}

/// What one pass over the program finds it to lack.
#[derive(Default)]
struct Wants {
    store: bool,
    second_continuation: bool,
}

fn has_partial_case(tables: &Tables, node: &Node) -> bool {
    let mut found = matches!(&node.kind, Kind::Match(scrutinee, arms) if !is_exhaustive(tables, scrutinee, arms));
    node.for_each_child(|child| found = found || has_partial_case(tables, child));
    found
}

impl Effects {
    pub fn of(tables: &Tables, root: &Node) -> Effects {
        let mut effects = Effects::default();
        loop {
            let mut wants = Wants::default();
            effects.mark(tables, root, &mut wants);
            if wants.second_continuation && effects.caught.is_empty() {
                let faults = CATCHABLE.into_iter().map(|(_, fault)| fault);
                effects.caught = faults.filter(|&fault| root.contains(&Form::Try(fault))).collect();
            } else if wants.store && !effects.has_store {
                effects.has_store = true;
                // A body that fails when it finishes for the second time does not end the program.
                if root.contains(&Form::Handler) {
                    let fails_to_match = root.contains(&Form::Try(Builtin::Match)) || has_partial_case(tables, root);
                    let faults = CATCHABLE.into_iter().map(|(_, fault)| fault);
                    effects.caught = faults.filter(|&fault| fault != Builtin::Match || fails_to_match).collect();
                }
            } else {
                return effects;
            }
        }
    }

    pub fn is_serious(&self, node: &Node) -> bool {
        self.serious.contains(&std::ptr::from_ref(node))
    }

    pub fn is_partial(&self, case: &Node) -> bool {
        self.partial.contains(&std::ptr::from_ref(case))
    }

    pub fn catches(&self, fault: Builtin) -> bool {
        self.caught.contains(&fault)
    }

    /// The caught exceptions that an operator can raise, in the order in which to test for them.
    pub fn faults_of(&self, operator: Operator, right: &Node) -> Vec<Builtin> {
        let can_be = |value| !matches!(right.kind, Kind::Int(literal) if literal != value);
        let (divides_by_zero, overflows) = match operator {
            Operator::Add | Operator::Sub | Operator::Mul => (false, true),
            Operator::Div => (can_be(0), can_be(-1)),
            Operator::Mod => (can_be(0), false),
            _ => (false, false),
        };
        let faults = [divides_by_zero.then_some(Builtin::Div), overflows.then_some(Builtin::Overflow)];
        faults.into_iter().flatten().filter(|&fault| self.catches(fault)).collect()
    }

    /// Tells whether the term is serious.
    fn mark(&mut self, tables: &Tables, node: &Node, wants: &mut Wants) -> bool {
        let mut by_parts = false;
        node.for_each_child(|child| by_parts |= self.mark(tables, child, wants));
        let is_serious = match &node.kind {
            Kind::Lambda(..) => false,
            Kind::Apply(..) | Kind::Form(Form::Handler | Form::Raise, _) => true,
            Kind::Match(scrutinee, arms) if self.catches(Builtin::Match) && !is_exhaustive(tables, scrutinee, arms) => {
                self.partial.insert(node);
                true
            }
            Kind::Form(Form::BlackHole, _) => self.catches(Builtin::BlackHole),
            Kind::Form(Form::Binary(operator), operands) => {
                by_parts || !self.faults_of(*operator, &operands[1]).is_empty()
            }
            Kind::Form(Form::Try(_), _) => {
                wants.second_continuation |= by_parts;
                !self.caught.is_empty()
            }
            Kind::Form(Form::Lazy, _) => {
                wants.store |= by_parts;
                self.has_store
            }
            Kind::Form(Form::Force, _) => {
                wants.store |= self.catches(Builtin::BlackHole);
                by_parts || self.has_store
            }
            _ => by_parts,
        };
        if is_serious {
            self.serious.insert(node);
        }
        is_serious
    }
}
