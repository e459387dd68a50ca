//! The indices by which the parts of a program refer to each other.

use cranelift_entity::entity_impl;

macro_rules! index {
    ($(#[$doc:meta])* $name:ident, $prefix:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);
        entity_impl!($name, $prefix);
    };
}

index!(Var, "v");
index!(Block, "k");
index!(Func, "f");
index!(Static, "s");
index!(Foreign, "c");
index!(Layout, "layout");
index!(Datatype, "data");
index!(Signature, "signature");
index!(Lazy, "lazy");
index!(
    /// A place in the source.
    Place,
    "place"
);
index!(
    /// A call whose callee has been copied into the caller.
    Inlined,
    "inlined"
);
index!(
    /// Names a function or a static object across the separately compiled entries of the REPL.
    Symbol,
    "symbol"
);

impl Block {
    pub const ENTRY: Block = Block(0);
}

/// Every program has these, in this order.
impl Layout {
    /// A string.
    pub const BYTES: Layout = Layout(0);
    /// What a thunk becomes when it returns a number.
    pub const READY_INT: Layout = Layout(1);
    pub const READY_REAL: Layout = Layout(2);
    pub const READY_REAL32: Layout = Layout(3);
    /// What a failed thunk holds: the exception and its site.
    pub const FAILURE: Layout = Layout(4);
}

impl Datatype {
    /// What a handler takes.
    pub const EXN: Datatype = Datatype(0);
}
