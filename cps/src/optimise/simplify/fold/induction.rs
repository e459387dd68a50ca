//! What holds of a block's parameters, whichever way it was entered.

use super::*;

/// The dominator tree is climbed no further, which keeps the pass linear.
const DEEPEST_BODY: usize = 256;

impl Folder<'_, '_> {
    /// A parameter lies in the hull of what is passed to it. In a loop it is bounded on one side if every back edge
    /// moves it the other way.
    pub(super) fn bound_parameters(&mut self, block: Block) {
        let params = self.function.blocks[block].params.clone();
        for (at, &param) in params.iter().enumerate().filter(|&(_, &param)| self.function.vars[param] == Ty::Int) {
            let param = Atom::Var(param);
            let (mut hull, mut steps, mut starts) = (None::<Interval>, Interval::new(0, 0), Atoms::new());
            for &from in self.graph.predecessors(block) {
                let mut first_arg = 0;
                for jump in self.function.blocks[from].exit.jumps() {
                    if jump.to == Cont::Block(block) {
                        match &self.passed_ranges[from.index()] {
                            Some(ranges) if !self.graph.is_back_edge(from, block) => {
                                hull =
                                    Some(hull.map_or(ranges[first_arg + at], |hull| hull.hull(ranges[first_arg + at])));
                                starts.push(jump.args[at]);
                            }
                            _ if self.graph.is_back_edge(from, block) => {
                                steps = steps.hull(self.step(param, jump.args[at], 4))
                            }
                            // A forward edge that has not been folded comes from dead code.
                            _ => {}
                        }
                    }
                    first_arg += jump.args.len();
                }
            }
            let Some(hull) = hull else { continue };
            let (rises, falls) = (steps.high > 0, steps.low < 0);
            let range =
                Interval::new(if falls { i64::MIN } else { hull.low }, if rises { i64::MAX } else { hull.high });
            self.facts.narrow(param, range);
            if let ([start], true) = (&starts[..], falls && !rises) {
                self.facts.assume_comparison(Comparison::LessOrEqual, param, *start);
            }
        }
    }

    /// The signs that `next - param` can have.
    fn step(&self, param: Atom, next: Atom, depth: u32) -> Interval {
        let definition = self.original.as_ref().and_then(|definitions| definitions.get(next)).filter(|_| depth > 0);
        let (base, sign) = match definition {
            _ if next == param => return Interval::new(0, 0),
            Some((Op::Exact(Arithmetic::Add), &[base, Atom::Int(by)])) => (base, by.signum()),
            Some((Op::Exact(Arithmetic::Sub), &[base, Atom::Int(by)])) => (base, -by.signum()),
            _ => return Interval::ALL,
        };
        self.step(param, base, depth - 1).hull(Interval::new(sign, sign))
    }

    /// A counter that steps by one towards a limit, in a loop that ends when they are equal, never passes that limit.
    /// `body` is entered from `header` when `test` has this truth.
    pub(super) fn bound_counter(&mut self, header: Block, body: Block, test: Atom, truth: bool) {
        let unequal = if truth { Comparison::NotEqual } else { Comparison::Equal };
        let Some((op, &[a, b])) = self.facts.definitions.get(test) else { return };
        if op != Op::Compare(unequal) || !self.graph.is_loop_header(header) {
            return;
        }
        for (counter, limit) in [(a, b), (b, a)] {
            for (step, order) in [(1, Comparison::Less), (-1, Comparison::Greater)] {
                if self.approaches(header, body, counter, step, limit) == Some(true) {
                    self.facts.assume_comparison(order, counter, limit);
                }
            }
        }
    }

    fn approaches(&self, header: Block, body: Block, counter: Atom, step: i64, limit: Atom) -> Option<bool> {
        let params = &self.function.blocks[header].params;
        let at =
            params.iter().position(|&param| Atom::Var(param) == counter && self.function.vars[param] == Ty::Int)?;
        // Variables are numbered in the order of their blocks.
        let is_earlier = |atom: Atom| atom.as_var().is_none_or(|var| var < params[0]);
        let is_invariant = is_earlier(limit)
            || matches!(self.facts.definitions.get(limit), Some((Op::Length, &[sequence])) if is_earlier(sequence));
        let has_not_passed = Op::Compare(if step > 0 { Comparison::LessOrEqual } else { Comparison::GreaterOrEqual });
        let is_step = |next: Atom| match self.original.as_ref().and_then(|definitions| definitions.get(next)) {
            Some((Op::Exact(Arithmetic::Add) | Op::Int(IntOp::Add), args)) => args == [counter, Atom::Int(step)],
            Some((Op::Exact(Arithmetic::Sub) | Op::Int(IntOp::Sub), args)) => args == [counter, Atom::Int(-step)],
            _ => next == counter,
        };
        let keeps_bound = |&from: &Block| {
            let jumps = self.function.blocks[from].exit.jumps().iter().filter(|jump| jump.to == Cont::Block(header));
            let mut values = jumps.map(|jump| jump.args[at]);
            if !self.graph.is_back_edge(from, header) {
                return values.all(|start| self.facts.decide(has_not_passed, &[start, limit]) == Some(true));
            }
            let dominators = std::iter::successors(Some(from), |&block| Some(self.graph.immediate_dominator(block)));
            values.all(is_step) && dominators.take(DEEPEST_BODY).take_while(|&it| it != header).any(|it| it == body)
        };
        Some(is_invariant && self.graph.predecessors(header).iter().all(keeps_bound))
    }
}
