//! What holds of a block's integer parameters, whichever way it was entered.

use super::folder::Folder;
use super::interval::Interval;
use crate::ir::{Arithmetic, Atom, Atoms, Binary, Block, Comparison, Cont, IntOp, Op, Unary};
use crate::optimise::rewrite::Rewrite;
use cranelift_entity::EntityRef;

/// The dominator tree is climbed no further, which keeps the pass linear.
const DEEPEST_BODY: usize = 256;
/// How many additions may lie between a parameter and what a back edge passes for it.
const MOST_ADDITIONS: u32 = 4;

/// What the jumps to a block pass for one parameter.
struct Arrivals {
    /// The values from outside the loop, and the hull of their ranges.
    starts: Atoms,
    hull: Option<Interval>,
    /// The signs of the changes along the back edges.
    steps: Interval,
}

impl Folder<'_, '_> {
    /// A parameter lies in the hull of what is passed to it. In a loop it is bounded on one side if every back edge
    /// moves it the other way.
    pub fn bound_parameters(&mut self, block: Block) {
        for at in 0..self.function.blocks[block].params.len() {
            let param = self.function.blocks[block].params[at];
            if !self.function.vars[param].is_integer() {
                continue;
            }
            let param = Atom::Var(param);
            let Arrivals { starts, hull: Some(hull), steps } = self.arrivals(block, at, param) else { continue };
            let (rises, falls) = (steps.high > 0, steps.low < 0);
            let low = if falls { i64::MIN } else { hull.low };
            let high = if rises { i64::MAX } else { hull.high };
            self.facts.narrow(param, Interval::new(low, high));
            if let ([start], true) = (&starts[..], falls && !rises) {
                self.facts.assume_comparison(Comparison::LessOrEqual, param, *start);
            }
        }
    }

    fn arrivals(&self, block: Block, at: usize, param: Atom) -> Arrivals {
        let mut arrivals = Arrivals { starts: Atoms::new(), hull: None, steps: Interval::new(0, 0) };
        for &from in self.graph.predecessors(block) {
            let mut first_arg = 0;
            for jump in self.function.blocks[from].exit.jumps() {
                if jump.to == Cont::Block(block) {
                    if self.graph.is_back_edge(from, block) {
                        arrivals.steps = arrivals.steps.hull(self.step(param, jump.args[at], MOST_ADDITIONS));
                    } else if let Some(ranges) = &self.passed_ranges[from.index()] {
                        // Any other forward edge comes from dead code.
                        let range = ranges[first_arg + at];
                        arrivals.hull = Some(arrivals.hull.map_or(range, |hull| hull.hull(range)));
                        arrivals.starts.push(jump.args[at]);
                    }
                }
                first_arg += jump.args.len();
            }
        }
        arrivals
    }

    /// The operator, the operand and the constant with which the atom was computed before this walk.
    fn original_offset(&self, atom: Atom) -> Option<(Binary, Atom, i64)> {
        match *self.original.as_ref()?.get(atom)? {
            Op::Binary { op, left, right: Atom::Int(constant) } => Some((op, left, constant)),
            _ => None,
        }
    }

    /// The signs that `next - param` can have.
    fn step(&self, param: Atom, next: Atom, most: u32) -> Interval {
        let (base, sign) = match self.original_offset(next).filter(|_| most > 0) {
            _ if next == param => return Interval::new(0, 0),
            Some((Binary::Exact(Arithmetic::Add), base, by)) => (base, by.signum()),
            Some((Binary::Exact(Arithmetic::Sub), base, by)) => (base, -by.signum()),
            _ => return Interval::ALL,
        };
        self.step(param, base, most - 1).hull(Interval::new(sign, sign))
    }

    /// A counter that steps by one towards a limit, in a loop that ends when they are equal, never passes that limit.
    /// `body` is entered from `header` when `test` has this truth.
    pub fn bound_counter(&mut self, header: Block, body: Block, test: Atom, truth: bool) {
        let unequal = Binary::Compare(if truth { Comparison::NotEqual } else { Comparison::Equal });
        let Some(&Op::Binary { op, left, right }) = self.facts.definitions.get(test) else { return };
        if op != unequal || !self.graph.is_loop_header(header) {
            return;
        }
        for (counter, limit) in [(left, right), (right, left)] {
            for (step, order) in [(1, Comparison::Less), (-1, Comparison::Greater)] {
                if self.is_invariant(header, limit) && self.approaches(header, body, counter, step, limit) {
                    self.facts.assume_comparison(order, counter, limit);
                    self.view.fired(Rewrite::BoundCounter);
                }
            }
        }
    }

    fn is_invariant(&self, header: Block, atom: Atom) -> bool {
        let Some(&first) = self.function.blocks[header].params.first() else { return false };
        // Variables are numbered in the order of their blocks.
        let is_earlier = |atom: Atom| atom.as_var().is_none_or(|var| var < first);
        match self.facts.definitions.get(atom) {
            Some(&Op::Unary { op: Unary::Length, operand }) if is_earlier(operand) => true,
            _ => is_earlier(atom),
        }
    }

    fn approaches(&self, header: Block, body: Block, counter: Atom, step: i64, limit: Atom) -> bool {
        let is_counter = |&param| Atom::Var(param) == counter && self.function.vars[param].is_integer();
        let Some(at) = self.function.blocks[header].params.iter().position(is_counter) else { return false };
        let op = Binary::Compare(if step > 0 { Comparison::LessOrEqual } else { Comparison::GreaterOrEqual });
        let has_not_passed =
            |start: Atom| self.facts.decide(&Op::Binary { op, left: start, right: limit }) == Some(true);
        let is_step = |next: Atom| match self.original_offset(next) {
            Some((Binary::Exact(Arithmetic::Add) | Binary::Int(IntOp::Add), base, by)) => (base, by) == (counter, step),
            Some((Binary::Exact(Arithmetic::Sub) | Binary::Int(IntOp::Sub), base, by)) => {
                (base, by) == (counter, -step)
            }
            _ => next == counter,
        };
        let is_in_body = |block: Block| {
            let mut inside = self.graph.dominators(block).take(DEEPEST_BODY).take_while(|&above| above != header);
            inside.any(|above| above == body)
        };
        self.graph.predecessors(header).iter().all(|&from| {
            let jumps = self.function.blocks[from].exit.jumps().iter().filter(|jump| jump.to == Cont::Block(header));
            let mut values = jumps.map(|jump| jump.args[at]);
            if self.graph.is_back_edge(from, header) {
                values.all(is_step) && is_in_body(from)
            } else {
                values.all(has_not_passed)
            }
        })
    }
}
