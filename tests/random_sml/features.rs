//! What a file uses beyond the core of the language. A peer judges only the files whose features it has.

use fastrand::Rng;

#[derive(Clone, Copy)]
pub struct Features {
    /// Literals of 64 bits, `word`, `Int32`, `Real32` and `val rec lazy`, which the peers lack.
    pub unportable: bool,
    pub reals: bool,
    pub rounding_modes: bool,
    pub callcc: bool,
    pub lazy: bool,
}

impl Features {
    pub fn draw(rng: &mut Rng) -> Features {
        let mut chance = |percent| rng.u32(..100) < percent;
        let unportable = chance(60);
        let reals = unportable || chance(50);
        Features { unportable, reals, rounding_modes: reals && chance(25), callcc: chance(25), lazy: chance(50) }
    }
}
