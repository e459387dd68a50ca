//! Core's primitives. An integer operand may have any width; a result must be in the range of its type.

/// The exceptions that primitives and compiled matches raise. None carries a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    Bind,
    BlackHole,
    Div,
    Match,
    Overflow,
    Size,
    Subscript,
}

/// Total operations on 64 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntOp {
    /// These three wrap around.
    Add,
    Sub,
    Mul,
    /// The high half of the unsigned product.
    MulHigh,
    And,
    Or,
    Xor,
    /// Shifts take their amount modulo 64.
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
}

/// The quotients round towards zero (`Quot`), down (`Div`), or treat their operands as unsigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Division {
    Quot,
    Rem,
    Div,
    Mod,
    UnsignedDiv,
    UnsignedMod,
}

/// Signed arithmetic that can overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RealBinary {
    Add,
    Sub,
    Mul,
    Div,
    CopySign,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RealUnary {
    Negate,
    Abs,
    Sqrt,
    Floor,
    Ceiling,
    Truncate,
    /// Ties go to even.
    Nearest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Prim {
    Int(IntOp),
    /// Raises `Overflow` outside the result's type.
    Checked(Arithmetic),
    /// Raises `Div` on zero. `Quot` and `Div` of the least integer by -1 raise `Overflow`.
    Divide(Division),
    Compare(Comparison),
    CompareUnsigned(Comparison),
    /// `int -> int`: the leading zero bits of 64.
    LeadingZeros,
    /// Between integer types: keeps the low bits that the result's width holds.
    Wrap,
    /// Between integer types: raises `Overflow` unless the result's type holds the value.
    Fit,

    /// At either real type.
    RealBinary(RealBinary),
    RealUnary(RealUnary),
    /// As in IEEE 754: only `NotEqual` holds of a NaN.
    CompareReals(Comparison),
    /// From a signed integer or a real to either real type.
    ToReal,
    /// `real -> int`: truncates and saturates; a NaN gives 0.
    RealToInt,
    /// `Real` to and from `I64`, `Real32` to and from `U32`.
    RealToBits,
    RealFromBits,

    /// Structural equality at any equality type. Specialisation replaces it.
    Equal,
    /// The identity of two references, arrays, exception tags, or values of a datatype with several
    /// constructors and no payload. Of vectors, or with payloads, it may be false although they are equal.
    Same,

    NewRef,
    Get,
    Set,

    /// `int -> 'a array`, raising `Size` if the length is negative or over `Context::max_length`. An element
    /// must be written before it is read.
    NewArray,
    /// The elements, as a vector.
    VectorOf,
    /// `'a array -> 'a vector`, without a copy. The array must not be written afterwards.
    Freeze,
    /// These take arrays and vectors alike. `Index` and `Update` raise `Subscript`.
    Length,
    Index,
    IndexUnchecked,
    Update,
    UpdateUnchecked,
    /// `(source, from, target, to, count) -> unit`, unchecked. The two ranges may overlap.
    CopyElements,
    /// `(Bytes, index, Bytes, index) -> int`: how many bytes agree from there on, up to 8. An index may be the length,
    /// and what lies past the end may agree or not.
    CommonBytes,

    /// `(name : Bytes [, describe : Exn -> Bytes]) -> ExnTag`: a tag that differs from every other.
    NewTag,
    BuiltinTag(Builtin),
    /// `(ExnTag [, payload]) -> Exn`
    MakeExn,
    /// As `MakeExn`, for an exception that stands for a jump: a thunk that it leaves stays a black hole.
    MakeJump,
    /// `Exn -> ExnTag`
    TagOf,
    /// `Exn -> 'a`, for an exception known to carry an `'a`.
    PayloadOf,
    /// `Exn -> Bytes`
    ExnName,
    /// `Exn -> Bytes`: what the tag's `describe` gives, or nothing.
    DescribeExn,
    /// `(Exn, Bytes) -> Exn`: the same exception, with a record of the calls that led to it.
    WithHistory,
    /// `Exn -> Bytes`: that record, or nothing.
    HistoryOf,
    /// `Exn -> 'a`, with the primitive's span as the site.
    Raise,
    /// `(Exn, Site) -> 'a`
    Reraise,
    /// `(unit -> unit) -> Packet`: a packet whose raising calls the function, which must not return.
    MakePacket,
    /// `Packet -> 'a`: Pilière's `ℛ`.
    RaisePacket,

    /// `'a lazy -> 'a`. The span is the site of a `BlackHole`.
    Force,
    /// `'a -> 'a lazy`: a thunk that has already run. It costs nothing for a datatype or a function.
    Ready,
    /// `'a lazy -> bool`: whether forcing would return at once. Only for shortcuts that cannot change an outcome.
    IsReady,

    /// `('a cont -> 'a) -> 'a`
    CallCc,
    /// `('a cont, unit -> 'a) -> 'b`: calls the function in place of the `CallCc` that made the continuation.
    Throw,
    /// `() -> bool`: whether a call might return more than once, as it can wherever `CallCc` is. Specialisation
    /// replaces it.
    MayReturnTwice,
    /// `(value : 'a, old : 'b ref, new : 'b ref) -> 'a`: a copy of all that the value reaches, with one reference
    /// in place of the other. It stops at references and arrays, and never meets a running thunk. But if `old` holds
    /// an integer, its date, and a pointer, it copies each such reference whose date is positive and earlier.
    Substitute,
    /// `() -> 'a`: never evaluated.
    Unreachable,
}

/// The most elements that an array or vector can have in any program.
pub const MAX_LENGTH: i64 = (1 << 40) - 1;

impl Comparison {
    /// The comparison of integers that holds exactly when this one does not.
    pub fn negated(self) -> Self {
        use Comparison::*;
        match self {
            Equal => NotEqual,
            NotEqual => Equal,
            Less => GreaterOrEqual,
            LessOrEqual => Greater,
            Greater => LessOrEqual,
            GreaterOrEqual => Less,
        }
    }

    /// The same comparison with its operands exchanged.
    pub fn swapped(self) -> Self {
        use Comparison::*;
        match self {
            Less => Greater,
            LessOrEqual => GreaterOrEqual,
            Greater => Less,
            GreaterOrEqual => LessOrEqual,
            Equal | NotEqual => self,
        }
    }

    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        match self {
            Comparison::Equal => left == right,
            Comparison::NotEqual => left != right,
            Comparison::Less => left < right,
            Comparison::LessOrEqual => left <= right,
            Comparison::Greater => left > right,
            Comparison::GreaterOrEqual => left >= right,
        }
    }
}
