//! Every closed, well-typed program of a size, in the grammar of its paper with the constants 0 and 1.
//!
//! Programs have the type `int`, or `M int`. The holes of a program are filled from left to right by each typing rule
//! whose conclusion unifies with the hole's type, so each term comes once, however many typings it has. The size is the
//! number of nodes, and `μf. λx. M` has two more than `M`.

use super::types::Type::{self, *};
use std::ops::ControlFlow;
use tertium_terms::syntax::Calculus;

#[derive(Clone, Copy, PartialEq)]
pub enum Selection {
    All,
    /// Of `need`, those that can be the smallest on which Nakata's figures differ. Such a program has a `let rec`,
    /// whose variables are all used and stand for more than one node. Nothing in it tells 1 from 0.
    Cycles,
}

/// A typing rule. In its text, `$` is the next variable that it binds and `#` the next premise.
#[derive(Clone)]
struct Rule {
    text: String,
    nodes: usize,
    conclusion: Type<'static>,
    variables: Vec<Type<'static>>,
    /// The type of each part, and which of the variables it sees.
    premises: Vec<(Type<'static>, std::ops::Range<usize>)>,
    /// Each of its variables must be used, and each premise but the last must have several nodes.
    essential: bool,
}

const A: Type = Var(0);
const B: Type = Var(1);

fn rules(calculus: Calculus, selection: Selection, size: usize) -> Vec<Rule> {
    let rule = |text: &str, conclusion, variables: &[_], premises: &[_]| Rule {
        text: text.into(),
        nodes: 1,
        conclusion,
        variables: variables.into(),
        premises: premises.into(),
        essential: false,
    };
    let first_order = |text, conclusion, parts: &[_]| {
        rule(text, conclusion, &[], &parts.iter().map(|&part| (part, 0..0)).collect::<Vec<_>>())
    };
    let binder = |text, conclusion, variable, body| rule(text, conclusion, &[variable], &[(body, 0..1)]);
    let mut rules = vec![
        first_order("0", Int, &[]),
        binder("(λ$. #)", Fun(&A, &B), A, B),
        first_order("(# #)", B, &[Fun(&A, &B), A]),
    ];
    rules.extend((selection == Selection::All).then(|| first_order("1", Int, &[])));
    match calculus {
        Calculus::Pure(_) => return vec![binder("(λ$. #)", Int, Int, Int), first_order("(# #)", Int, &[Int, Int])],
        Calculus::Exn => rules.extend([
            first_order("(raise #)", A, &[Exn]),
            rule("⟨$. # | $. #⟩", B, &[Fun(&A, &Exn), A], &[(B, 0..1), (B, 1..2)]),
            Rule { nodes: 2, ..rule("(μ$. λ$. #)", Fun(&A, &B), &[Fun(&A, &B), A], &[(B, 0..2)]) },
        ]),
        Calculus::Need => {
            rules.push(first_order("•", A, &[]));
            rules.extend((1..size.saturating_sub(1)).map(|n| {
                let text = format!("(let rec {} in #)", vec!["$ be #"; n].join(", "));
                let types: Vec<_> = (1..=n).map(Var).collect();
                let premises: Vec<_> = types.iter().chain([&A]).map(|&part| (part, 0..n)).collect();
                Rule { essential: selection == Selection::Cycles, ..rule(&text, A, &types, &premises) }
            }));
        }
        Calculus::Monadic => rules.extend([
            first_order("(ret #)", M(&A), &[A]),
            rule("(do $ ← #; #)", M(&B), &[A], &[(M(&A), 0..0), (M(&B), 0..1)]),
            first_order("(new #)", M(&R(&A)), &[A]),
            first_order("(get #)", M(&A), &[R(&A)]),
            first_order("(set # #)", M(&R(&A)), &[R(&A), A]),
            binder("(fix $. #)", M(&A), M(&A), M(&A)),
            binder("(Mfix $. #)", M(&A), M(&A), M(&A)),
            first_order("fail", M(&A), &[]),
            first_order("(handle # #)", M(&A), &[M(&A), M(&A)]),
            first_order("(# or #)", M(&A), &[M(&A), M(&A)]),
            first_order("(spawn # #)", M(&B), &[M(&A), M(&B)]),
            binder("(callcc $. #)", M(&A), K(&A), M(&A)),
            first_order("(throw # #)", M(&B), &[K(&A), M(&A)]),
        ]),
    }
    rules
}

/// Calls `visit` with each program of exactly this size, until it breaks.
pub fn enumerate(
    calculus: Calculus,
    selection: Selection,
    size: usize,
    mut visit: impl FnMut(String) -> ControlFlow<()>,
) -> ControlFlow<()> {
    search(calculus, selection, size, &mut |choices| {
        let mut text = format!("calculus {calculus}\n");
        write(&mut choices.iter(), &mut text);
        text.push('\n');
        visit(text)
    })
}

/// How many programs have exactly this size, unless it is more than `limit`.
pub fn count(calculus: Calculus, selection: Selection, size: usize, limit: u64) -> Option<u64> {
    let mut count = 0;
    let flow = search(calculus, selection, size, &mut |_| {
        count += 1;
        if count > limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    flow.is_continue().then_some(count)
}

fn search(
    calculus: Calculus,
    selection: Selection,
    size: usize,
    visit: &mut dyn FnMut(&[Choice]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let rules = rules(calculus, selection, size);
    let is_essential = |choice: &Choice| matches!(choice, Choice::Rule(rule, _) if rule.essential);
    let visit = &mut |choices: &[Choice]| match selection {
        Selection::Cycles if !choices.iter().any(is_essential) => ControlFlow::Continue(()),
        _ => visit(choices),
    };
    let goal = if calculus == Calculus::Monadic { M(&Int) } else { Int };
    let mut search =
        Search { rules: &rules, visit, types: Unifier::default(), variables: vec![], choices: vec![], unused: 0 };
    search.fill(&mut vec![Hole { ty: (goal, 0), scope: None, least: 1 }], size)
}

/// A type from a rule, with the number of the first unknown of that use of the rule.
type Instance = (Type<'static>, usize);

#[derive(Clone, Copy)]
struct Hole {
    ty: Instance,
    /// The innermost variable that it sees.
    scope: Option<usize>,
    /// The fewest nodes that may fill it.
    least: usize,
}

enum Choice<'a> {
    Variable(usize),
    /// With the number of the first variable that it binds.
    Rule(&'a Rule, usize),
}

struct Search<'a> {
    rules: &'a [Rule],
    visit: &'a mut dyn FnMut(&[Choice]) -> ControlFlow<()>,
    types: Unifier,
    /// Each with its type and the next one out.
    variables: Vec<(Instance, Option<usize>)>,
    /// The program so far, in prefix order.
    choices: Vec<Choice<'a>>,
    /// The variables that must still be used, as bits.
    unused: u64,
}

impl<'a> Search<'a> {
    /// Fills the holes, last first, with exactly `size` nodes.
    fn fill(&mut self, holes: &mut Vec<Hole>, size: usize) -> ControlFlow<()> {
        if self.unused.count_ones() as usize > size {
            return ControlFlow::Continue(());
        }
        let Some(hole) = holes.pop() else {
            return if size == 0 { (self.visit)(&self.choices) } else { ControlFlow::Continue(()) };
        };
        let (others, later, unused) = (holes.len(), holes.iter().map(|hole| hole.least).sum::<usize>(), self.unused);
        let fits = |nodes, parts| {
            nodes + parts >= hole.least
                && if later + parts == 0 { nodes == size } else { nodes + later + parts <= size }
        };
        let mut scope = hole.scope.filter(|_| fits(1, 0));
        while let Some(variable) = scope {
            let mark = self.types.mark();
            if self.types.unify(self.variables[variable].0, hole.ty) {
                self.unused = unused & !(1 << variable);
                self.choose(Choice::Variable(variable), holes, size - 1)?;
            }
            self.types.undo(mark);
            scope = self.variables[variable].1;
        }
        for rule in self.rules.iter().filter(|rule| fits(rule.nodes, rule.premises.len())) {
            let (mark, first) = (self.types.mark(), self.variables.len());
            let base = self.types.unknowns(2 + rule.variables.len());
            if self.types.unify((rule.conclusion, base), hole.ty) {
                self.variables.extend(rule.variables.iter().map(|&ty| ((ty, base), None)));
                self.unused = unused | if rule.essential { (1 << self.variables.len()) - (1 << first) } else { 0 };
                for (from_last, (ty, seen)) in rule.premises.iter().rev().enumerate() {
                    let link = |outer, index: usize| {
                        self.variables[first + index].1 = outer;
                        Some(first + index)
                    };
                    let least = 1 + usize::from(rule.essential && from_last > 0);
                    holes.push(Hole { ty: (*ty, base), scope: seen.clone().fold(hole.scope, link), least });
                }
                self.choose(Choice::Rule(rule, first), holes, size - rule.nodes)?;
                holes.truncate(others);
                self.variables.truncate(first);
            }
            self.types.undo(mark);
        }
        holes.push(hole);
        self.unused = unused;
        ControlFlow::Continue(())
    }

    fn choose(&mut self, choice: Choice<'a>, holes: &mut Vec<Hole>, size: usize) -> ControlFlow<()> {
        self.choices.push(choice);
        self.fill(holes, size)?;
        self.choices.pop();
        ControlFlow::Continue(())
    }
}

fn write(choices: &mut std::slice::Iter<Choice>, text: &mut String) {
    let name = |variable: usize, text: &mut String| {
        text.push(char::from(b'a' + (variable % 26) as u8));
        text.extend(std::iter::repeat_n('\'', variable / 26));
    };
    match *choices.next().expect("every hole is filled") {
        Choice::Variable(variable) => name(variable, text),
        Choice::Rule(rule, mut variable) => {
            for symbol in rule.text.chars() {
                match symbol {
                    '#' => write(choices, text),
                    '$' => {
                        name(variable, text);
                        variable += 1;
                    }
                    _ => text.push(symbol),
                }
            }
        }
    }
}

/// Unification that can be undone.
#[derive(Default)]
struct Unifier {
    solutions: Vec<Option<Instance>>,
    solved: Vec<usize>,
}

impl Unifier {
    /// Makes new unknowns, and gives the number of the first.
    fn unknowns(&mut self, count: usize) -> usize {
        self.solutions.resize(self.solutions.len() + count, None);
        self.solutions.len() - count
    }

    fn mark(&self) -> (usize, usize) {
        (self.solutions.len(), self.solved.len())
    }

    fn undo(&mut self, (unknowns, solved): (usize, usize)) {
        self.solved.drain(solved..).for_each(|unknown| self.solutions[unknown] = None);
        self.solutions.truncate(unknowns);
    }

    fn resolve(&self, instance: Instance) -> Instance {
        match instance {
            (Var(index), base) => self.solutions[base + index].map_or(instance, |solution| self.resolve(solution)),
            _ => instance,
        }
    }

    fn occurs(&self, unknown: usize, instance: Instance) -> bool {
        match self.resolve(instance) {
            (Var(index), base) => base + index == unknown,
            (ty, base) => ty.arguments().any(|argument| self.occurs(unknown, (argument, base))),
        }
    }

    fn unify(&mut self, left: Instance, right: Instance) -> bool {
        match (self.resolve(left), self.resolve(right)) {
            ((Var(i), m), (Var(j), n)) if m + i == n + j => true,
            ((Var(index), base), other) | (other, (Var(index), base)) => {
                let is_finite = !self.occurs(base + index, other);
                if is_finite {
                    self.solutions[base + index] = Some(other);
                    self.solved.push(base + index);
                }
                is_finite
            }
            ((a, m), (b, n)) => {
                std::mem::discriminant(&a) == std::mem::discriminant(&b)
                    && a.arguments().zip(b.arguments()).all(|(a, b)| self.unify((a, m), (b, n)))
            }
        }
    }
}
