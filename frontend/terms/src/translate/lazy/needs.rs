//! Which values a program goes on to need unless it fails, and so are worth a trial.

use crate::tree::{Form, Kind, Local, Node};
use rustc_hash::FxHashMap;
use tertium_core::Var;

/// How many nodes are searched for the need of one variable.
const MOST_SEARCHED: usize = 400;

#[derive(Default)]
pub struct Trials {
    /// By the function that each copies.
    pub loops: FxHashMap<Local, Var>,
    /// The parameters that a function's result needs, whatever it does first. Nothing relies on that but speed.
    needed: FxHashMap<Local, Vec<bool>>,
}

impl Trials {
    /// The trial for a call, with its arguments.
    pub fn of_call<'n>(&self, node: &'n Node) -> Option<(Var, &'n [Node])> {
        let (function, arguments) = as_call(node)?;
        let is_whole = self.needed.get(&function)?.len() == arguments.len();
        Some((*self.loops.get(&function).filter(|_| is_whole)?, arguments))
    }

    pub fn needs_parameter(&self, function: Local, at: usize) -> bool {
        self.needed.get(&function).is_some_and(|needed| needed.get(at) == Some(&true))
    }

    pub fn needs(&self, node: &Node, local: Local) -> bool {
        !self.loops.is_empty() && self.search(node, local, &mut { MOST_SEARCHED })
    }

    fn search(&self, node: &Node, local: Local, budget: &mut usize) -> bool {
        let Some(left) = budget.checked_sub(1) else { return false };
        *budget = left;
        match &node.kind {
            Kind::Var(other, _) => *other == local,
            Kind::Form(Form::Binary(_), operands) => operands.iter().any(|it| self.search(it, local, budget)),
            Kind::Form(Form::If, parts) => {
                self.search(&parts[0], local, budget) || parts[1..].iter().all(|it| self.search(it, local, budget))
            }
            Kind::Match(_, arms) => arms.iter().all(|(_, body)| self.search(body, local, budget)),
            Kind::Let(definitions, body) => {
                let mut bindings = definitions.iter().flat_map(|definition| &definition.bindings);
                self.search(body, local, budget)
                    || bindings.any(|(via, value)| self.search(value, local, budget) && self.search(body, *via, budget))
            }
            _ => as_call(node).is_some_and(|(function, arguments)| {
                let mut passed = arguments.iter().enumerate().filter(|&(at, _)| self.needs_parameter(function, at));
                passed.any(|(_, argument)| self.search(argument, local, budget))
            }),
        }
    }

    /// Assumes that a recursive call needs everything, and takes back what the body does not bear out.
    pub fn find_needs(&mut self, function: Local, params: &[Local], body: &Node) {
        let mut needed = vec![true; params.len()];
        while self.needed.insert(function, needed.clone()).as_ref() != Some(&needed) {
            for (is_needed, &param) in needed.iter_mut().zip(params) {
                *is_needed = *is_needed && self.search(body, param, &mut { MOST_SEARCHED });
            }
        }
    }
}

pub fn as_call(node: &Node) -> Option<(Local, &[Node])> {
    let Kind::Apply(head, arguments) = &node.kind else { return None };
    if let Kind::Var(function, _) = head.kind { Some((function, arguments)) } else { None }
}
