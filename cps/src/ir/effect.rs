//! What each operation and call may do. No match here has a default arm, so a new one must be given its place.

use super::exit::Callee;
use super::op::{Binary, Op, Unary};
use super::program::{ForeignEffect, Program};
use tertium_core::{RealBinary, RealUnary};

/// What limits the moving, sharing and removal of an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// The same operands give the same result.
    Pure,
    /// Makes an immutable object, whose identity nothing observes.
    Constructs,
    /// Makes an object with an identity.
    Creates,
    /// Depends on memory, the state of a thunk or the rounding mode. It stays where it is, or goes if it is unused.
    Reads,
    Writes,
}

impl Effect {
    pub fn may_collect(self) -> bool {
        matches!(self, Effect::Constructs | Effect::Creates)
    }

    /// Whether it may be done earlier or later, as long as the tests above it have been made.
    pub fn is_movable(self) -> bool {
        matches!(self, Effect::Pure | Effect::Constructs)
    }
}

/// What a call may do with control. The collector may run in any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// It is a routine of the runtime, which returns once.
    Returns,
    /// It neither returns nor raises.
    Leaves,
    /// It runs the program's code, which may raise, or return any number of times.
    Runs,
}

impl Program {
    #[inline]
    pub fn effect(&self, op: &Op) -> Effect {
        use Effect::{Constructs, Creates, Pure, Reads, Writes};
        let rounds = if self.rounding_varies { Reads } else { Pure };
        match op {
            Op::Copy { .. } | Op::Captured { .. } => Pure,
            Op::Unary { op, .. } => match op {
                Unary::Real(RealUnary::Sqrt) | Unary::ToReal | Unary::ToReal32 => rounds,
                Unary::Real(RealUnary::Negate | RealUnary::Abs) => Pure,
                Unary::Real(RealUnary::Floor | RealUnary::Ceiling | RealUnary::Truncate | RealUnary::Nearest) => Pure,
                Unary::RealToInt | Unary::RealToBits | Unary::RealFromBits | Unary::Real32FromBits => Pure,
                Unary::LeadingZeros | Unary::Wrap(_) | Unary::Exceeds(_) => Pure,
                // The types of their operands are never lazy.
                Unary::IsImmediate | Unary::ImmediateValue | Unary::Tag | Unary::Length => Pure,
            },
            Op::Binary { op, .. } => match op {
                Binary::Real(RealBinary::Add | RealBinary::Sub | RealBinary::Mul | RealBinary::Div) => rounds,
                Binary::Real(RealBinary::CopySign) | Binary::CompareReals(_) => Pure,
                Binary::Int(_) | Binary::Exact(_) | Binary::Overflows(_) | Binary::Divide(_) => Pure,
                Binary::Compare(_) | Binary::CompareUnsigned(_) => Pure,
            },
            Op::Foreign { function, .. } => match self.foreigns[*function].effect {
                ForeignEffect::Pure => Pure,
                ForeignEffect::Rounds => rounds,
                ForeignEffect::Any => Writes,
            },
            Op::Alloc { layout, .. } if self.types.layouts[*layout].has_identity() => Creates,
            Op::Alloc { .. } | Op::Closure { .. } | Op::Ready { .. } => Constructs,
            Op::Thunk { .. } => Creates,
            Op::Load { field, .. } if self.types.layouts[field.layout].mutable => Reads,
            Op::Load { .. } => Pure,
            Op::LoadElement { .. } | Op::CommonBytes { .. } | Op::IsReady { .. } | Op::Inspect { .. } => Reads,
            Op::Store { .. } | Op::Release { .. } | Op::Fill { .. } => Writes,
            Op::StoreElement { .. } | Op::CopyElements(_) | Op::Start { .. } | Op::Complete { .. } => Writes,
        }
    }
}

impl Callee {
    pub fn control(&self) -> Control {
        match self {
            Callee::Direct { .. } | Callee::Closure { .. } | Callee::Capture { .. } => Control::Runs,
            Callee::Force { .. } | Callee::Finish { .. } | Callee::Fail { .. } | Callee::Enter { .. } => Control::Runs,
            Callee::Resume { .. } => Control::Leaves,
            Callee::NewArray { .. } | Callee::Substitute { .. } => Control::Returns,
            Callee::RecordFailure(_) | Callee::BlackHoleSite { .. } => Control::Returns,
        }
    }
}
