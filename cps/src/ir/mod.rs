//! The CPS IR: one flat language, before and after closure conversion.
//!
//! Continuations are second class (Kennedy, "Compiling with Continuations, Continued"). Every function has a return
//! continuation, a handler continuation, and local ones, its blocks. A variable is in scope wherever its definition
//! dominates. Functions have no free variables: a closure is a function applied to its first arguments.

mod build;
mod constants;
mod graph;
mod op;
mod print;
mod reach;
mod verify;
mod visit;

pub use build::Builder;
pub use graph::Graph;
pub(crate) use graph::reverse_postorder;
pub use op::*;
pub use print::dot;
pub(crate) use reach::Mention;
pub use tertium_core::{Arithmetic, Comparison, Division, IntOp, Name, RealBinary, RealUnary, Width};
pub use verify::verify;
pub use visit::atoms_of;

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;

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
index!(Layout, "l");
index!(Foreign, "c");
index!(
    /// Names a function or a static object across the separately compiled entries of the REPL.
    Symbol,
    "symbol"
);

pub type Atoms = SmallVec<[Atom; 3]>;
pub type Vars = SmallVec<[Var; 4]>;
pub type Tys = SmallVec<[Ty; 8]>;

/// How a value is held. Tuples are not values: conversion spreads them over several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    /// 64 bits. A truth value is 0 or 1.
    Int,
    Real,
    Real32,
    /// A heap object, a static object, or an immediate.
    Ptr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(Var),
    Int(i64),
    /// The bits of the number.
    Real(u64),
    Real32(u32),
    /// A `Ptr` that points nowhere: a constructor without a payload. Always below `IMMEDIATE_LIMIT`.
    Immediate(u32),
    Static(Static),
    /// The address of a function, as an `Int`. Only after closure conversion.
    Code(Func),
}

/// No object lies at a lower address.
pub const IMMEDIATE_LIMIT: u32 = 1 << 16;

#[derive(Clone, Default)]
pub struct Program {
    pub functions: PrimaryMap<Func, Function>,
    pub statics: PrimaryMap<Static, StaticObject>,
    pub layouts: PrimaryMap<Layout, LayoutDef>,
    pub foreigns: PrimaryMap<Foreign, ForeignDef>,
    /// Takes nothing and returns nothing.
    pub main: Option<Func>,
    pub world: World,
    /// The exception that forcing a running thunk raises, until closure conversion writes the code that does.
    pub(crate) black_hole: Option<Atom>,
    /// The static objects that have no identity, by their contents.
    interned: FxHashMap<Contents, Static>,
    evaluated: FxHashMap<Ty, Layout>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum World {
    /// The program is whole.
    #[default]
    Closed,
    /// It is one entry of the REPL, and shares its heap with code that the compiler cannot see.
    Open,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Linkage {
    #[default]
    Local,
    /// Later entries may use it, so it keeps its signature and is never dead.
    Export(Symbol),
    /// An earlier entry defines it. An imported function has only its entry block, which is unreachable.
    Import(Symbol),
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    pub linkage: Linkage,
    /// A part of the top level: it runs at most once, and is never inlined.
    pub top_level: bool,
    pub results: Tys,
    /// The first block is the entry. Its parameters are the function's, and nothing jumps to it.
    pub blocks: PrimaryMap<Block, BlockDef>,
    pub vars: PrimaryMap<Var, Ty>,
}

#[derive(Clone, Debug, Default)]
pub struct BlockDef {
    pub params: Vars,
    pub body: Vec<Stmt>,
    pub exit: Exit,
}

#[derive(Clone, Debug)]
pub struct Stmt {
    pub result: Option<Var>,
    pub op: Op,
    pub args: Atoms,
}

/// A continuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cont {
    /// The function's own, which takes its results.
    Return,
    /// The function's handler. Like every handler it takes two `Ptr`s: the exception and its site.
    Raise,
    Block(Block),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Jump {
    pub to: Cont,
    pub args: Atoms,
}

#[derive(Clone, Debug, Default)]
pub enum Exit {
    Jump(Jump),
    /// Takes the first jump unless the `Int` is 0. `check` says that the first is a failure, and so is rare.
    Branch {
        on: Atom,
        jumps: Box<[Jump; 2]>,
        check: bool,
    },
    /// Takes the jump at the position of the `Int` among the distinct `keys`, or else the one after them.
    Switch {
        on: Atom,
        keys: Vec<i64>,
        jumps: Vec<Jump>,
    },
    Call(Call),
    #[default]
    Unreachable,
}

/// With `Cont::Return` and `Cont::Raise` as its continuations, a tail call.
#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Callee,
    pub args: Atoms,
    /// `None` if the callee never returns: then it may have any results. A block here or in `raises` takes the
    /// results or the exception as its parameters, and may be the target of other calls and of jumps as well.
    pub returns: Option<Cont>,
    pub raises: Cont,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Direct(Func),
    /// Calls the code in the first argument's first field, with all the arguments. The first is a closure or, after
    /// closure conversion, a waiting or running thunk.
    Closure,
    /// `(thunk, immediates, site) -> value`, where the constant `immediates` says whether the value can be one. Only
    /// before closure conversion.
    Force,
    /// `(closure) -> …`: calls the closure with the continuation of this call, as a `Ptr`.
    Capture,
    /// `(continuation, closure)`: calls the closure, with no argument, in place of the `Capture` that made the
    /// continuation. It neither returns nor raises.
    Resume,
    /// `(length) -> Ptr`, for a length that has been checked. Pointers start as `Immediate(0)`. Never raises.
    NewArray(Layout),
    /// `(Ptr, old, new) -> Ptr`: Core's `Substitute`. Never raises.
    Substitute,
    /// `(thunk, exception, site, origin) -> site`: a running thunk is left by an exception, and remembers it.
    /// `origin` is the thunk's name and place, as bytes. Only after closure conversion. Never raises.
    ThunkFailed,
    /// `(thunk, site) -> site`: the site of the `BlackHole` that forcing a running thunk raises. Only after closure
    /// conversion. Never raises.
    BlackHoleSite,
}

/// What the collector and `force` need to know of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ObjectKind {
    /// A tuple, constructor, exception or closure.
    Record,
    /// A reference or an exception tag, which has an identity.
    Cell,
    /// An array or vector. Its layout's fields are those of one element.
    Sequence,
    /// A thunk that waits: its code, then what it captured.
    Thunk,
    /// A thunk that runs, with its origin.
    BlackHole,
    /// A thunk that has returned a `Ptr`, its one field. The collector replaces pointers to it by that value. A
    /// thunk that returns anything else becomes a `Record` of that one field.
    Evaluated,
    /// A thunk that has raised. Its one field is a record of the exception and its site.
    Failed,
}

/// Each constructor and tuple type has a layout of its own, which lets analyses tell their fields apart. Fields lie
/// in memory in their order here, except that the pointers come last.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LayoutDef {
    pub name: Name,
    pub kind: ObjectKind,
    /// Tells apart the constructors of a datatype.
    pub tag: u32,
    pub fields: Tys,
    /// Whether `Store` or `StoreElement` may change it. A mutable `Record` is a top-level variable or the knot of a
    /// recursive thunk: it is assigned once, before it is read.
    pub mutable: bool,
    /// Every value of its source type has this layout, so its fields can be loaded without a test.
    pub product: bool,
    /// How a sequence whose element is one `Int` stores it.
    pub width: Width,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StaticObject {
    pub linkage: Linkage,
    pub contents: Contents,
}

/// The atoms here are never variables. A static object whose layout is mutable or a thunk's is a root of the heap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Contents {
    Record(Layout, Vec<Atom>),
    /// The fields of each element in turn.
    Sequence(Layout, Vec<Atom>),
    /// A sequence of `Width::U8`.
    Bytes(Arc<[u8]>),
    /// Only before closure conversion.
    Closure(Func, Vec<Atom>),
    Imported,
}

/// A function of the runtime.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ForeignDef {
    pub name: Name,
    pub params: Tys,
    pub result: Option<Ty>,
    /// Its result depends on its arguments alone, and it has no effect.
    pub pure: bool,
}
