//! The ways in which a program is compiled to be compared.

#[derive(Clone, Copy)]
pub enum Level {
    Plain,
    Optimised,
}

impl Level {
    pub const ALL: [Level; 2] = [Level::Plain, Level::Optimised];

    pub fn name(self) -> &'static str {
        match self {
            Level::Plain => "native -O0",
            Level::Optimised => "native optimised",
        }
    }
}
