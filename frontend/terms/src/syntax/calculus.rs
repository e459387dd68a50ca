//! The calculi, as a header names them.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Calculus {
    #[default]
    Exn,
    Need,
    Monadic,
    Pure(Strategy),
}

/// What an untyped term is reduced to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Strategy {
    /// The β-normal form.
    Normal,
    /// The βη-normal form.
    Eta,
    /// The canonical form under normal-order evaluation.
    Name,
    /// The canonical form under eager evaluation.
    Eager,
}

impl Calculus {
    pub const ALL: [Calculus; 7] = [
        Calculus::Exn,
        Calculus::Need,
        Calculus::Monadic,
        Calculus::Pure(Strategy::Normal),
        Calculus::Pure(Strategy::Eta),
        Calculus::Pure(Strategy::Name),
        Calculus::Pure(Strategy::Eager),
    ];

    /// What follows `calculus` in a header.
    pub fn name(self) -> &'static str {
        match self {
            Calculus::Exn => "exn",
            Calculus::Need => "need",
            Calculus::Monadic => "monadic",
            Calculus::Pure(Strategy::Normal) => "pure",
            Calculus::Pure(Strategy::Eta) => "pure eta",
            Calculus::Pure(Strategy::Name) => "pure name",
            Calculus::Pure(Strategy::Eager) => "pure eager",
        }
    }

    pub fn is_typed(self) -> bool {
        !matches!(self, Calculus::Pure(_))
    }
}

impl fmt::Display for Calculus {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Takes `pure-eta` for `pure eta`, which spares a command line its quotes.
impl FromStr for Calculus {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = text.replace('-', " ");
        Calculus::ALL.into_iter().find(|calculus| calculus.name() == name).ok_or_else(|| {
            format!("the calculi are {}", Calculus::ALL.map(|calculus| calculus.name().replace(' ', "-")).join(", "))
        })
    }
}
