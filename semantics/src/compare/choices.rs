//! The choices by which a context is built. One grammar asks for them, and so serves both enumeration and chance.
//!
//! The size of a context is the number of its steps, which is all but its variables, `0`, `1` and the `λ`s and
//! constructors that a type calls for. An enumeration spends a size exactly. Chance takes it as a bound.

use fastrand::Rng;
use std::cmp::Reverse;

pub enum Choices {
    Enumerated(Odometer),
    Random(Rng),
}

/// Goes through all sequences of choices, in which the number of options can depend on the earlier choices.
#[derive(Default)]
pub struct Odometer {
    /// Each choice, with the number of options that it had.
    path: Vec<(usize, usize)>,
    position: usize,
}

impl Odometer {
    fn choose(&mut self, options: usize) -> usize {
        if self.position == self.path.len() {
            self.path.push((0, options));
        }
        self.position += 1;
        self.path[self.position - 1].0
    }

    /// Moves to the next sequence. After the last it starts again, and says so by `false`.
    pub fn advance(&mut self) -> bool {
        self.position = 0;
        while let Some((choice, options)) = self.path.pop() {
            if choice + 1 < options {
                self.path.push((choice + 1, options));
                return true;
            }
        }
        false
    }
}

impl Choices {
    /// One of the options that have any weight. An enumeration takes the heaviest first.
    pub fn pick<T>(&mut self, options: impl IntoIterator<Item = (u32, T)>) -> Option<T> {
        let mut options: Vec<_> = options.into_iter().filter(|&(weight, _)| weight > 0).collect();
        let index = match self {
            _ if options.is_empty() => return None,
            Choices::Enumerated(odometer) => {
                options.sort_by_key(|&(weight, _)| Reverse(weight));
                odometer.choose(options.len())
            }
            Choices::Random(rng) => {
                let mut ticket = rng.u32(..options.iter().map(|(weight, _)| weight).sum::<u32>());
                options
                    .iter()
                    .position(|&(weight, _)| ticket.checked_sub(weight).map(|rest| ticket = rest).is_none())?
            }
        };
        Some(options.swap_remove(index).1)
    }

    /// An enumeration drops a context that has a useless part, since it has had that context without the part.
    pub fn is_enumeration(&self) -> bool {
        matches!(self, Choices::Enumerated(_))
    }

    /// Whether a term that has no parts, and takes so many steps, may stand where this size is left.
    pub fn may_end(&self, size: usize, steps: usize) -> bool {
        !self.is_enumeration() || size == steps
    }

    /// What is left of a size after a step that takes nothing apart. An enumeration counts that as two, or it would be
    /// flooded with contexts that compute much and observe little.
    pub fn after_detour(&self, size: usize) -> Option<usize> {
        size.checked_sub(1 + usize::from(self.is_enumeration()))
    }

    /// The size for a part on the side, such as an argument. By chance that is small, and leaves the rest its own.
    pub fn aside(&mut self, size: &mut usize) -> usize {
        match self {
            Choices::Enumerated(odometer) => {
                let share = *size - odometer.choose(*size + 1);
                *size -= share;
                share
            }
            Choices::Random(rng) => [0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 6][rng.usize(..11)].min(*size),
        }
    }

    /// The size for one of several branches.
    pub fn branch(&mut self, size: &mut usize) -> usize {
        match self {
            Choices::Enumerated(_) => self.aside(size),
            Choices::Random(rng) => rng.usize(*size / 2..=*size),
        }
    }

    /// A number that no list has, unless this is an enumeration.
    pub fn stray_number(&mut self) -> Option<i64> {
        let Choices::Random(rng) = self else { return None };
        let bound = 1 << [2, 3, 3, 4, 5, 7, 10, 32][rng.usize(..8)];
        Some(rng.i64(-bound / 2..=bound))
    }
}
