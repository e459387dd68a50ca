//! The types of operations.

use super::fault::{Checked, ensure};
use super::typing::Typing;
use crate::ir::{
    Atom, Binary, Comparison, Element, ElementCopy, Layout, Lazy, ObjectKind, Op, Partial, Stage, Step, Stmt, Ty, Unary,
};
use crate::text;

impl Typing<'_> {
    pub fn stmt(&self, stmt: &Stmt) -> Checked {
        let declared = stmt.result.map(|result| self.function.vars[result]);
        let checked = self.op(&stmt.op, declared);
        checked
            .and_then(|gives| self.expect_subtypes(gives.as_slice(), declared.as_slice()))
            .map_err(|fault| format!("`{}`: {fault}", text::op(self.program, &stmt.op)))
    }

    /// Gives the type of the result, if there is one.
    fn op(&self, op: &Op, declared: Option<Ty>) -> Checked<Option<Ty>> {
        let types = &self.program.types;
        let gives = |ty: Ty| Ok(Some(ty));
        match *op {
            Op::Copy { value } => {
                self.during(..Stage::Expanded)?;
                self.expect(value, declared.ok_or("no result")?).and(Ok(declared))
            }
            Op::Unary { op, operand } => self.unary(op, operand).map(Some),
            Op::Binary { op, left, right } => self.binary(op, left, right).map(Some),
            Op::Alloc { layout, ref fields } => {
                self.expect_all(fields, &self.layout(layout, false)?.fields)?;
                gives(types.of_layout(layout))
            }
            Op::Load { field, object } => self.field(field, object, false).map(Some),
            Op::Store { field, object, value } => {
                self.writable(field.layout)?;
                self.expect(value, self.field(field, object, false)?).and(Ok(None))
            }
            Op::Release { field, object } => {
                self.writable(field.layout)?;
                ensure(self.field(field, object, false)?.is_pointer(), "a number to release").and(Ok(None))
            }
            Op::Fill { field, object, value } => {
                self.during(Stage::Closed..)?;
                ensure(!types.layouts[field.layout].bare, "a hole in a constructor that has no object")?;
                self.expect(value, self.field(field, object, false)?).and(Ok(None))
            }
            Op::LoadElement { field, element } => {
                self.expect(element.index, Ty::Int)?;
                self.field(field, element.sequence, true).map(Some)
            }
            Op::StoreElement { field, element, value } => {
                self.writable(field.layout)?;
                self.expect(element.index, Ty::Int)?;
                self.expect(value, self.field(field, element.sequence, true)?).and(Ok(None))
            }
            Op::CopyElements(ref copy) => {
                let ElementCopy { layout, source, target, count } = **copy;
                self.writable(layout)?;
                self.element(source, layout)?;
                self.element(target, layout)?;
                self.expect(count, Ty::Int).and(Ok(None))
            }
            Op::CommonBytes { left, right } => {
                self.element(left, Layout::BYTES)?;
                self.element(right, Layout::BYTES).and(gives(Ty::Int))
            }
            Op::Foreign { function, ref args } => {
                let foreign = &self.program.foreigns[function];
                self.expect_all(args, &foreign.params).and(Ok(foreign.result))
            }
            Op::Closure { signature, function, ref held } => {
                self.closure(signature, function, held).and(gives(Ty::Closure(signature)))
            }
            Op::Captured { partial: Partial { signature, function, held }, index, closure } => {
                self.during(..Stage::Closed)?;
                self.implements(function, held as usize, signature)?;
                self.expect(closure, Ty::Closure(signature))?;
                ensure(index < held, "an argument that the closure does not hold")?;
                gives(self.program.functions[function].param_types()[index as usize])
            }
            Op::Thunk { lazy, function, origin, ref held } => {
                self.during(..Stage::Closed)?;
                self.expect(Atom::Static(origin), Ty::BYTES)?;
                self.expect_all(held, &self.program.functions[function].param_types())?;
                self.expect_subtypes(&self.program.functions[function].results, &[self.value_of(lazy)?])?;
                gives(Ty::Lazy(lazy))
            }
            Op::Ready { lazy, value } => {
                self.during(..Stage::Expanded)?;
                self.expect(value, self.value_of(lazy)?).and(gives(Ty::Lazy(lazy)))
            }
            Op::IsReady { lazy, thunk } => {
                self.during(..Stage::Expanded)?;
                self.expect(thunk, Ty::Lazy(lazy)).and(gives(Ty::Int))
            }
            Op::Start { thunk, origin } => {
                self.during(Stage::Closed..)?;
                self.lazy_of(thunk)?;
                self.expect(origin, Ty::BYTES).and(Ok(None))
            }
            Op::Complete { thunk, value } => {
                self.during(Stage::Expanded..)?;
                self.expect(value, self.value_of(self.lazy_of(thunk)?)?).and(Ok(None))
            }
            Op::Inspect { step, thunk } => {
                self.during(Stage::Expanded..)?;
                self.step(step, thunk).map(Some)
            }
        }
    }

    fn writable(&self, layout: Layout) -> Checked {
        let layout = &self.program.types.layouts[layout];
        ensure(layout.mutable && layout.kind != ObjectKind::Thunk, "a write to an immutable object")
    }

    fn element(&self, element: Element, layout: Layout) -> Checked {
        self.layout(layout, true)?;
        self.expect_all(&[element.sequence, element.index], &[Ty::Object(layout), Ty::Int])
    }

    pub fn value_of(&self, lazy: Lazy) -> Checked<Ty> {
        let value = self.program.types.lazies[lazy].value;
        ensure(!value.is_lazy(), "a thunk whose value could be taken for a thunk").and(Ok(value))
    }

    pub fn lazy_of(&self, thunk: Atom) -> Checked<Lazy> {
        match self.type_of(thunk) {
            Some(Ty::Lazy(lazy)) => Ok(lazy),
            _ => Err(self.misplaced(thunk, "a thunk")),
        }
    }

    fn step(&self, step: Step, thunk: Atom) -> Checked<Ty> {
        match step {
            Step::Is(_) => self.expect(thunk, Ty::AnyLazy).and(Ok(Ty::Int)),
            Step::Failure => self.expect(thunk, Ty::AnyLazy).and(Ok(Ty::Object(Layout::FAILURE))),
            Step::InPlace => Ok(self.program.types.in_place(self.lazy_of(thunk)?)),
            Step::Value => self.value_of(self.lazy_of(thunk)?),
        }
    }

    fn real(&self, operand: Atom) -> Checked<Ty> {
        let real = self.type_of(operand).filter(|ty| matches!(ty, Ty::Real | Ty::Real32));
        real.ok_or_else(|| self.misplaced(operand, "a real"))
    }

    /// Accepts a pointer whose type passes the test, and the constants that have no type of their own.
    fn pointer(&self, operand: Atom, test: impl Fn(Ty) -> bool, wanted: &str) -> Checked {
        let fits = self.function.is_pointer(operand) && self.type_of(operand).is_none_or(test);
        if fits { Ok(()) } else { Err(self.misplaced(operand, wanted)) }
    }

    fn unary(&self, op: Unary, operand: Atom) -> Checked<Ty> {
        let number = || if self.has_type(operand, Ty::Int) { Ok(Ty::Int) } else { self.real(operand) };
        let is_sequence = |ty| matches!(ty, Ty::Object(layout) if self.layout(layout, true).is_ok());
        match op {
            Unary::LeadingZeros | Unary::Wrap(_) | Unary::Exceeds(_) => self.expect(operand, Ty::Int).and(Ok(Ty::Int)),
            Unary::Real(_) => self.real(operand),
            Unary::ToReal => number().and(Ok(Ty::Real)),
            Unary::ToReal32 => number().and(Ok(Ty::Real32)),
            Unary::RealToInt | Unary::RealToBits => self.real(operand).and(Ok(Ty::Int)),
            Unary::RealFromBits => self.expect(operand, Ty::Int).and(Ok(Ty::Real)),
            Unary::Real32FromBits => self.expect(operand, Ty::Int).and(Ok(Ty::Real32)),
            Unary::IsImmediate | Unary::ImmediateValue | Unary::Tag => {
                self.pointer(operand, |ty| matches!(ty, Ty::Data(_)), "a datatype").and(Ok(Ty::Int))
            }
            Unary::Length => self.pointer(operand, is_sequence, "a sequence").and(Ok(Ty::Int)),
        }
    }

    fn binary(&self, op: Binary, left: Atom, right: Atom) -> Checked<Ty> {
        match op {
            Binary::Compare(Comparison::Equal | Comparison::NotEqual) if self.function.is_pointer(left) => {
                for operand in [left, right] {
                    self.pointer(operand, |ty| !ty.is_lazy(), "a pointer that the collector cannot replace")?;
                }
                self.type_of(left).map_or(Ok(()), |ty| self.expect(right, ty)).and(Ok(Ty::Int))
            }
            Binary::Int(_)
            | Binary::Exact(_)
            | Binary::Overflows(_)
            | Binary::Divide(_)
            | Binary::Compare(_)
            | Binary::CompareUnsigned(_) => self.expect_all(&[left, right], &[Ty::Int; 2]).and(Ok(Ty::Int)),
            Binary::Real(_) => self.expect(right, self.real(left)?).and(self.real(left)),
            Binary::CompareReals(_) => self.expect(right, self.real(left)?).and(Ok(Ty::Int)),
        }
    }
}
