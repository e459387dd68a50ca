//! The operations that need no continuation.

use super::atom::{Atom, Atoms};
use super::ids::{Foreign, Func, Layout, Lazy, Signature, Static};
use tertium_core::{Arithmetic, Comparison, Division, IntOp, RealBinary, RealUnary, Width};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Passes leave these for the simplifier, so none reaches the back end.
    Copy {
        value: Atom,
    },
    Unary {
        op: Unary,
        operand: Atom,
    },
    Binary {
        op: Binary,
        left: Atom,
        right: Atom,
    },

    Alloc {
        layout: Layout,
        fields: Atoms,
    },
    /// The object has the field's layout: its type says so, or a test has shown it.
    Load {
        field: Field,
        object: Atom,
    },
    /// With the write barrier, like every other write of a pointer.
    Store {
        field: Field,
        object: Atom,
        value: Atom,
    },
    /// Empties the static record of a top-level variable that will not be read again.
    Release {
        field: Field,
        object: Atom,
    },
    /// Completes an immutable object that was made with a `Blank`, before anything has read it.
    Fill {
        field: Field,
        object: Atom,
        value: Atom,
    },

    LoadElement {
        field: Field,
        element: Element,
    },
    StoreElement {
        field: Field,
        element: Element,
        value: Atom,
    },
    CopyElements(Box<ElementCopy>),
    /// Core's `CommonBytes`: how many bytes agree from these two on, up to 8.
    CommonBytes {
        left: Element,
        right: Element,
    },

    Foreign {
        function: Foreign,
        args: Atoms,
    },

    /// The function applied to its first arguments. Only before closure conversion, like the next two.
    Closure {
        signature: Signature,
        function: Func,
        held: Atoms,
    },
    /// One of those arguments, from a closure that is known to be of this kind.
    Captured {
        partial: Partial,
        index: u32,
        closure: Atom,
    },
    /// A thunk that will call the function. Its origin is bytes: its name and place, for the report of a cycle.
    Thunk {
        lazy: Lazy,
        function: Func,
        origin: Static,
        held: Atoms,
    },
    /// A thunk that has returned the value. Only until thunks are expanded, like the next.
    Ready {
        lazy: Lazy,
        value: Atom,
    },
    /// Whether `Force` would return at once.
    IsReady {
        lazy: Lazy,
        thunk: Atom,
    },

    /// Turns a waiting thunk into a black hole, which holds only its origin. Only after closure conversion.
    Start {
        thunk: Atom,
        origin: Atom,
    },
    /// Gives a running thunk its value. Only after thunks are expanded, like the next.
    Complete {
        thunk: Atom,
        value: Atom,
    },
    Inspect {
        step: Step,
        thunk: Atom,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    LeadingZeros,
    /// Keeps the low bits and extends them.
    Wrap(Width),
    /// Whether the integer lies outside the width's range.
    Exceeds(Width),
    Real(RealUnary),
    /// From an `Int` or a real.
    ToReal,
    ToReal32,
    /// Truncates and saturates; a NaN gives 0.
    RealToInt,
    /// A `Real32`'s bits are extended by zeros.
    RealToBits,
    RealFromBits,
    Real32FromBits,
    /// Of a datatype: whether it is a constructor without a payload.
    IsImmediate,
    /// The number of such a constructor.
    ImmediateValue,
    /// The tag of any other.
    Tag,
    /// Of a sequence.
    Length,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Int(IntOp),
    /// Signed arithmetic that is known not to overflow where its result is used. It wraps like `Int`, but range
    /// analysis may rely on it.
    Exact(Arithmetic),
    /// Whether the signed operation overflows. It stands last in a block that branches on it, and `Exact` follows in
    /// the block for no overflow.
    Overflows(Arithmetic),
    /// The divisor is not 0, and for a signed division the operands are not the least integer and -1. The check that
    /// ensures it dominates the operation.
    Divide(Division),
    /// Of two `Int`s or, for `Equal` and `NotEqual`, two pointers that are not lazy.
    Compare(Comparison),
    CompareUnsigned(Comparison),
    Real(RealBinary),
    CompareReals(Comparison),
}

/// A part of forcing. The verifier demands that tests have shown the thunk's state since it could last have changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Is(ThunkTest),
    /// The pointer that is no thunk, as the value that it is.
    InPlace,
    /// The value that an evaluated thunk holds.
    Value,
    /// The exception and the site that a failed thunk holds, as a `Layout::FAILURE`.
    Failure,
}

/// All but the first read the object's header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ThunkTest {
    Immediate,
    /// In any of the next four states.
    Thunk,
    Waiting,
    Running,
    /// It has returned a pointer, which the collector has yet to put in its place.
    Evaluated,
    Failed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    pub layout: Layout,
    pub index: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Element {
    pub sequence: Atom,
    pub index: Atom,
}

/// The two ranges may overlap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ElementCopy {
    pub layout: Layout,
    pub source: Element,
    pub target: Element,
    pub count: Atom,
}

/// A kind of closure: the function with this many of its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Partial {
    pub signature: Signature,
    pub function: Func,
    pub held: u32,
}

impl Layout {
    pub fn field(self, index: u32) -> Field {
        Field { layout: self, index }
    }
}

/// Defines a visit of an operation's operands, shared or mutable.
macro_rules! operands {
    ($name:ident $(, $mutable:tt)?) => {
        #[inline]
        pub fn $name(&$($mutable)? self, mut visit: impl FnMut(&$($mutable)? Atom)) {
            match self {
                Op::Copy { value: only }
                | Op::Unary { operand: only, .. }
                | Op::Load { object: only, .. }
                | Op::Release { object: only, .. }
                | Op::Captured { closure: only, .. }
                | Op::Ready { value: only, .. }
                | Op::IsReady { thunk: only, .. }
                | Op::Inspect { thunk: only, .. } => visit(only),
                Op::Binary { left: first, right: second, .. }
                | Op::Store { object: first, value: second, .. }
                | Op::Fill { object: first, value: second, .. }
                | Op::LoadElement { element: Element { sequence: first, index: second }, .. }
                | Op::Start { thunk: first, origin: second }
                | Op::Complete { thunk: first, value: second } => {
                    visit(first);
                    visit(second);
                }
                Op::Alloc { fields: atoms, .. }
                | Op::Foreign { args: atoms, .. }
                | Op::Closure { held: atoms, .. }
                | Op::Thunk { held: atoms, .. } => atoms.into_iter().for_each(visit),
                Op::StoreElement { element: Element { sequence, index }, value, .. } => {
                    [sequence, index, value].into_iter().for_each(visit)
                }
                Op::CommonBytes { left, right } => {
                    for Element { sequence, index } in [left, right] {
                        visit(sequence);
                        visit(index);
                    }
                }
                Op::CopyElements(copy) => {
                    let ElementCopy { source, target, count, .. } = &$($mutable)? **copy;
                    for Element { sequence, index } in [source, target] {
                        visit(sequence);
                        visit(index);
                    }
                    visit(count);
                }
            }
        }
    };
}

impl Op {
    operands!(for_each_operand);
    operands!(for_each_operand_mut, mut);

    pub fn operands(&self) -> Atoms {
        let mut operands = Atoms::new();
        self.for_each_operand(|&atom| operands.push(atom));
        operands
    }

    /// The function that a closure or thunk will call, and the arguments that it holds.
    pub fn partial_call(&self) -> Option<(Func, &Atoms)> {
        match self {
            Op::Closure { function, held, .. } | Op::Thunk { function, held, .. } => Some((*function, held)),
            _ => None,
        }
    }

    /// Whether it gives a truth value that a branch can be fused with.
    pub fn is_test(&self) -> bool {
        match self {
            Op::Binary { op, .. } => matches!(
                op,
                Binary::Overflows(_) | Binary::Compare(_) | Binary::CompareUnsigned(_) | Binary::CompareReals(_)
            ),
            Op::Unary { op, .. } => matches!(op, Unary::IsImmediate | Unary::Exceeds(_)),
            _ => matches!(self, Op::IsReady { .. } | Op::Inspect { step: Step::Is(_), .. }),
        }
    }
}
