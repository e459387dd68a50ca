//! Thunks, which the three semantics add to Pilière's calculus alike.

/// The state of a thunk.
#[derive(Clone, Copy)]
pub enum Thunk<Body, Outcome> {
    Delayed(Body),
    Running,
    Finished(Outcome),
}

impl<Body, Outcome: Copy> Thunk<Body, Outcome> {
    /// What stands when the body finishes with `outcome`: if it has finished before, the first.
    pub fn first(self, outcome: Outcome) -> Outcome {
        if let Thunk::Finished(first) = self { first } else { outcome }
    }
}
