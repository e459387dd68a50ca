//! The steps of an entry of the top level, each of which stays bound once it has run, whatever the next one does.

use crate::statics::env::Env;
use crate::statics::scope::Mark;

/// A state of a session that it can go back to.
#[derive(Clone, Copy, PartialEq)]
pub struct Point {
    pub scope: Mark,
    pub made: usize,
}

pub struct Step {
    /// How many of the entry's declarations are in this step and those before it.
    pub decs: usize,
    /// The bindings to print.
    pub shown: Env,
    pub end: Point,
}

pub struct Steps {
    pub start: Point,
    pub taken: Vec<Step>,
    /// Reading stops after so many.
    pub limit: usize,
    /// How many came before the first error.
    pub sound: usize,
    /// How many of those had all their types determined by then.
    pub settled: usize,
}

impl Steps {
    pub fn new(start: Point, limit: usize) -> Steps {
        Steps { start, taken: Vec::new(), limit, sound: 0, settled: 0 }
    }

    /// Where the last step ends, with the number of declarations by then.
    pub fn end(&self) -> (Point, usize) {
        self.taken.last().map_or((self.start, 0), |step| (step.end, step.decs))
    }
}
