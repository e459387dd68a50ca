//! The CPS IR: one flat, typed language, from conversion to the back end.
//!
//! Continuations are second class (Kennedy, "Compiling with Continuations, Continued"). Every function has a return
//! continuation, a handler continuation, and local ones, its blocks. A variable is in scope wherever its definition
//! dominates. Functions have no free variables: a closure is a function applied to its first arguments.

mod atom;
mod build;
mod effect;
mod exit;
mod function;
mod graph;
mod ids;
mod op;
mod position;
mod program;
mod reach;
mod types;

pub use atom::{Atom, Atoms, IMMEDIATE_LIMIT, Vars, atoms_of};
pub use build::Builder;
pub use effect::{Control, Effect};
pub use exit::{Call, Callee, Cont, Exit, Failure, Jump};
pub use function::{BlockDef, Function, Linkage, Role, Stmt};
pub use graph::Graph;
pub(crate) use graph::reverse_postorder;
pub use ids::{Block, Datatype, Foreign, Func, Inlined, Layout, Lazy, Place, Signature, Static, Symbol, Var};
pub use op::{Binary, Element, ElementCopy, Field, Op, Partial, Step, ThunkTest, Unary};
pub use position::{InlinedCalls, PlaceDef, Position};
pub use program::{Contents, ForeignDef, ForeignEffect, Program, Stage, StaticObject, World};
pub(crate) use reach::Mention;
pub use tertium_core::{Arithmetic, Comparison, Division, IntOp, Name, RealBinary, RealUnary, Width};
pub use types::{DatatypeDef, JUMP_TAG, LayoutDef, LazyDef, ObjectKind, SignatureDef, Ty, Types, Tys};
