//! Which front end a program is for.

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Language {
    /// A term of one of the four calculi
    Lam,
    /// Standard ML
    Sml,
}
