//! The operands of operations, calls and jumps.

use super::ids::{Func, Static, Var};
use super::position::Position;
use super::types::Ty;
use smallvec::SmallVec;

pub type Atoms = SmallVec<[Atom; 3]>;
pub type Vars = SmallVec<[Var; 4]>;

/// No object lies at a lower address.
pub const IMMEDIATE_LIMIT: u32 = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(Var),
    Int(i64),
    /// The bits of the number.
    Real(u64),
    Real32(u32),
    /// A pointer that points nowhere: a constructor without a payload. Always below `IMMEDIATE_LIMIT`.
    Immediate(u32),
    Static(Static),
    /// The address of a function. Only after closure conversion.
    Code(Func),
    /// The site of an exception that is raised at this position. The runtime holds it as a number.
    Site(Position),
    /// A pointer of any type, for a place that is never read.
    Blank,
}

impl Atom {
    /// A value of the type, for a place that is never read.
    pub fn blank(ty: Ty) -> Atom {
        match ty {
            Ty::Int | Ty::Narrow(_) => Atom::Int(0),
            Ty::Real => Atom::Real(0),
            Ty::Real32 => Atom::Real32(0),
            _ => Atom::Blank,
        }
    }

    pub fn truth(holds: bool) -> Atom {
        Atom::Int(holds.into())
    }

    pub fn as_var(self) -> Option<Var> {
        if let Atom::Var(var) = self { Some(var) } else { None }
    }

    pub fn is_constant(self) -> bool {
        self.as_var().is_none()
    }
}

pub fn atoms_of(vars: &[Var]) -> Atoms {
    vars.iter().map(|&var| Atom::Var(var)).collect()
}
