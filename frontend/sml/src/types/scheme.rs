//! Type schemes, which all the uses of a signature share.
//!
//! Each use of a signature, and each match against it, puts other types in place of its type names. The types of its
//! values are not copied for that. They stay as they were written, and the values of one `sig ... end` share a
//! [`Realisation`] that says what the names now stand for. A type is only copied when its value is used. Two values
//! that come from one specification match if their realisations agree, whatever the size of their type.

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

    /// The scheme of a specification, under the realisation of the signature that it is written in.
    pub fn or_under(self, realisation: Realisation) -> Scheme {
        Scheme { realisation: self.realisation.or(Some(realisation)), ..self }
    }
}
