//! Identities of the operations, some of which hold only for the ranges at hand.

use super::*;

impl Folder<'_, '_> {
    /// Gives the result, or rewrites the statement to a cheaper or more usual form.
    pub(super) fn algebra(&mut self, stmt: &mut Stmt) -> Option<Atom> {
        if let &[constant @ Atom::Int(_), other] = &stmt.args[..]
            && let Some(op) = with_operands_swapped(stmt.op)
        {
            (stmt.op, stmt.args) = (op, smallvec![other, constant]);
        }
        match (stmt.op, &stmt.args[..]) {
            (Op::Wrap(width), &[value]) => self.facts.range(value).within(Interval::of_width(width)).then_some(value),
            (Op::Alloc(layout), _) => self.rebuilt(layout, &stmt.args),
            (Op::Ready, &[value]) => {
                matches!(self.facts.definitions.get(value), Some((Op::Alloc(_) | Op::Closure(_), _))).then_some(value)
            }
            (Op::IsReady, &[thunk, _]) => self.facts.recall(Key::Forced(thunk)).map(|_| Atom::Int(1)),
            (_, &[a, b]) => self.binary(stmt, a, b),
            _ => None,
        }
    }

    fn binary(&mut self, stmt: &mut Stmt, a: Atom, b: Atom) -> Option<Atom> {
        use {Arithmetic as A, IntOp as I};
        let (left, right) = (self.facts.range(a), self.facts.range(b));
        let fits = |operation| Interval::arithmetic(operation, left, right).1;
        let natural = left.is_natural() && right.is_natural();
        match (stmt.op, b) {
            (Op::Overflows(operation), _) if fits(operation) => return Some(Atom::Int(0)),
            (Op::Exact(A::Add | A::Sub) | Op::Int(I::Add | I::Sub | I::Or | I::Xor), Atom::Int(0))
            | (Op::Int(I::ShiftLeft | I::ShiftRight | I::ShiftRightSigned), Atom::Int(0))
            | (Op::Exact(A::Mul) | Op::Int(I::Mul) | Op::Divide(Division::Quot | Division::Div), Atom::Int(1)) => {
                return Some(a);
            }
            (Op::Int(I::And), Atom::Int(mask))
                if mask & mask.wrapping_add(1) == 0 && left.within(Interval::new(0, mask)) =>
            {
                return Some(a);
            }
            (Op::Compare(comparison @ (Comparison::Equal | Comparison::NotEqual)), Atom::Int(constant @ (0 | 1)))
                if left.within(Interval::TRUTH) =>
            {
                if comparison.holds(1, constant) {
                    return Some(a);
                }
                match self.facts.definitions.get(a) {
                    Some((Op::Compare(inner), args)) => {
                        (stmt.op, stmt.args) = (Op::Compare(inner.negated()), args.into())
                    }
                    Some((Op::CompareUnsigned(inner), args)) => {
                        (stmt.op, stmt.args) = (Op::CompareUnsigned(inner.negated()), args.into())
                    }
                    _ => {}
                }
            }
            (Op::Int(I::Add), _) if fits(A::Add) => stmt.op = Op::Exact(A::Add),
            (Op::Int(I::Sub), _) if fits(A::Sub) => stmt.op = Op::Exact(A::Sub),
            (Op::Divide(Division::Quot | Division::Div), _) if natural => stmt.op = Op::Divide(Division::UnsignedDiv),
            (Op::Divide(Division::Rem | Division::Mod), _) if natural => stmt.op = Op::Divide(Division::UnsignedMod),
            _ => {}
        }
        None
    }

    /// The object whose fields these are, in order.
    fn rebuilt(&self, layout: Layout, fields: &[Atom]) -> Option<Atom> {
        let source = |(field, &value): (u32, &Atom)| {
            self.facts.definitions.get(value).filter(|&(op, _)| op == Op::Load(layout, field)).map(|(_, args)| args[0])
        };
        let mut sources = (0..).zip(fields).map(source);
        let object = sources.next()??;
        (!self.program().layouts[layout].has_identity() && sources.all(|other| other == Some(object))).then_some(object)
    }
}

fn with_operands_swapped(op: Op) -> Option<Op> {
    match op {
        Op::Int(IntOp::Add | IntOp::Mul | IntOp::And | IntOp::Or | IntOp::Xor) => Some(op),
        Op::Exact(Arithmetic::Add | Arithmetic::Mul) | Op::Overflows(Arithmetic::Add | Arithmetic::Mul) => Some(op),
        Op::Compare(comparison) => Some(Op::Compare(comparison.swapped())),
        Op::CompareUnsigned(comparison) => Some(Op::CompareUnsigned(comparison.swapped())),
        _ => None,
    }
}
