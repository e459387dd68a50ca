//! Where the tokens stand on their lines.

use super::token::Token;
use crate::syntax::Span;

pub(super) struct Indentation {
    /// Of each token.
    pub(super) places: Vec<Place>,
    /// A line that starts in this column or left of it does not continue the item in hand.
    pub(super) fence: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) column: usize,
    pub(super) starts_line: bool,
}

impl Indentation {
    pub(super) fn of(text: &str, tokens: &[(Token, Span)]) -> Indentation {
        let (mut offset, mut column) = (0, 0);
        let place = |(_, span): &(Token, Span)| {
            let skipped = &text[offset..span.start as usize];
            let line = skipped.rsplit_once('\n').map(|(_, line)| line);
            column = line.map_or(column + skipped.chars().count(), |line| line.chars().count());
            offset = span.start as usize;
            Place { column, starts_line: line.is_some() }
        };
        Indentation { places: tokens.iter().map(place).collect(), fence: None }
    }
}
