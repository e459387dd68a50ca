//! The operations that need no continuation.

use super::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Its argument. Passes leave these for the simplifier, so none reaches the back end.
    Copy,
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
    /// Of two `Int`s or, for `Equal` and `NotEqual`, two `Ptr`s.
    Compare(Comparison),
    CompareUnsigned(Comparison),
    LeadingZeros,
    /// Keeps the low bits and extends them.
    Wrap(Width),

    RealBinary(RealBinary),
    RealUnary(RealUnary),
    CompareReals(Comparison),
    /// From an `Int` or a real to the result's real type.
    ToReal,
    /// Truncates and saturates; a NaN gives 0.
    RealToInt,
    /// A `Real32`'s bits are extended by zeros.
    RealToBits,
    RealFromBits,

    /// A new object with the arguments as its fields.
    Alloc(Layout),
    /// `(object)`
    Load(Layout, u32),
    /// `(object, value)`, with the write barrier.
    Store(Layout, u32),
    /// `(Ptr) -> Int`: whether it is an immediate.
    IsImmediate,
    /// `(Ptr) -> Int`: the number of an immediate.
    ImmediateValue,
    /// `(object) -> Int`: the tag of its layout.
    Tag,

    /// `(sequence) -> Int`
    Length,
    /// `(sequence, index)`: one field of an element.
    LoadElement(Layout, u32),
    /// `(sequence, index, value)`, with the write barrier.
    StoreElement(Layout, u32),
    /// `(source, from, target, to, count)`, with the write barrier. The ranges may overlap.
    CopyElements(Layout),
    /// `(bytes, index, bytes, index) -> Int`: Core's `CommonBytes`.
    CommonBytes,

    Foreign(Foreign),

    /// The function applied to its first arguments. Only before closure conversion, like the next four.
    Closure(Func),
    /// `(closure)`: one of those arguments, from a closure known to be of this function with this many.
    Captured {
        function: Func,
        count: u32,
        index: u32,
    },
    /// A thunk that will call the function with the arguments after the first, which is its origin: static bytes.
    Thunk(Func),
    /// `(value) -> Ptr`: a thunk that has returned the value. A `Ptr` value is no thunk itself.
    Ready,
    /// `(thunk, immediates) -> Int`: whether `Force` would return at once.
    IsReady,

    /// `(object) -> Int`: whether it is of this kind. Only after closure conversion, like the next two.
    HasKind(ObjectKind),
    /// `(object) -> Int`: whether its kind is `Thunk`, `BlackHole`, `Evaluated` or `Failed`.
    IsThunk,
    /// `(thunk, field)`: turns a thunk in place into an object of this layout, which has one field, with the write
    /// barrier. It may be smaller than the thunk was.
    Become(Layout),
}

/// What limits the moving, sharing and removal of an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// The same arguments give the same result.
    Pure,
    /// Makes an immutable object, whose identity nothing observes.
    Constructs,
    /// Makes an object with an identity.
    Creates,
    Reads,
    Writes,
}

impl Program {
    pub fn effect(&self, op: Op) -> Effect {
        match op {
            Op::Alloc(layout) if self.layouts[layout].has_identity() => Effect::Creates,
            Op::Alloc(_) | Op::Closure(_) | Op::Ready => Effect::Constructs,
            Op::Thunk(_) => Effect::Creates,
            Op::Load(layout, _) if self.layouts[layout].mutable => Effect::Reads,
            Op::LoadElement(..) | Op::CommonBytes | Op::IsReady | Op::HasKind(_) | Op::IsThunk => Effect::Reads,
            Op::Store(..) | Op::StoreElement(..) | Op::CopyElements(_) | Op::Become(_) => Effect::Writes,
            Op::Foreign(foreign) if !self.foreigns[foreign].pure => Effect::Writes,
            _ => Effect::Pure,
        }
    }
}
