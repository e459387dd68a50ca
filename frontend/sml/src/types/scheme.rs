//! Type schemes.
//!
//! A value that is seen through a signature keeps its type as the signature wrote it, with a [`Realisation`] that says
//! what the names in it now stand for. The type is only copied when the value is used.

use super::handle::{Rank, Realisation, Ty};

/// The type variables of its type that rank at `floor` or above are bound.
#[derive(Clone, Copy)]
pub struct Scheme {
    pub(super) written: Ty,
    pub(super) floor: Rank,
    pub(super) realisation: Option<Realisation>,
}

impl Scheme {
    pub fn new(ty: Ty, floor: Rank) -> Scheme {
        Scheme { written: ty, floor, realisation: None }
    }

    pub fn monomorphic(ty: Ty) -> Scheme {
        Scheme::new(ty, Rank::MAX)
    }

    /// The scheme that binds every type variable of `ty`.
    pub fn closed(ty: Ty) -> Scheme {
        Scheme::new(ty, 1)
    }

    /// The scheme with the same variables of another type.
    pub fn with_type(self, ty: Ty) -> Scheme {
        Scheme::new(ty, self.floor)
    }
}
