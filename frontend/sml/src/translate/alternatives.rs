//! Or-patterns, which are multiplied out: each way of choosing among their sides is matched as an arm of its own.

use crate::statics::typed::{Pat, PatKind, Variable};
use tertium_core::Span;

/// Patterns with no `|` in them.
#[derive(Clone, Default)]
pub struct Alternative {
    pub patterns: Vec<Pat>,
    /// The sides that were taken.
    pub chosen: Vec<Span>,
}

/// In the order in which they are tried.
pub fn alternatives<'a>(patterns: impl IntoIterator<Item = &'a Pat>) -> Vec<Alternative> {
    let mut all = vec![Alternative::default()];
    for pattern in patterns {
        let endings = choices(pattern);
        let continued = |start: Alternative| {
            std::iter::repeat_n(start, endings.len()).zip(&endings).map(|(mut start, (pattern, chosen))| {
                start.patterns.push(pattern.clone());
                start.chosen.extend(chosen);
                start
            })
        };
        all = all.into_iter().flat_map(continued).collect();
    }
    all
}

fn choices(pattern: &Pat) -> Vec<(Pat, Vec<Span>)> {
    if let PatKind::Or(sides) = &pattern.kind {
        let taken = |side: &Pat| {
            let span = side.span;
            choices(side).into_iter().map(move |(pattern, chosen)| (pattern, [vec![span], chosen].concat()))
        };
        return sides.iter().flat_map(taken).collect();
    }
    let whole = |Alternative { patterns, chosen }| (with_parts(pattern, patterns), chosen);
    alternatives(pattern.parts()).into_iter().map(whole).collect()
}

fn with_parts(pattern: &Pat, mut parts: Vec<Pat>) -> Pat {
    let kind = match &pattern.kind {
        PatKind::Layered(variable, _) => PatKind::Layered(*variable, Box::new(parts.remove(0))),
        PatKind::Tuple(_) => PatKind::Tuple(parts),
        PatKind::List(_) => PatKind::List(parts),
        PatKind::Vector(_) => PatKind::Vector(parts),
        PatKind::Fields(fields) => PatKind::Fields(fields.iter().map(|field| field.0).zip(parts).collect()),
        PatKind::Construct(access, _) => PatKind::Construct(*access, parts.pop().map(Box::new)),
        other => other.clone(),
    };
    Pat { kind, ..*pattern }
}

/// Adds the variables of a pattern with no `|` in it.
pub fn variables<'a>(pattern: &'a Pat, found: &mut Vec<(Variable, &'a Pat)>) {
    if let PatKind::Variable(variable) | PatKind::Layered(variable, _) = pattern.kind {
        found.push((variable, pattern));
    }
    pattern.parts().for_each(|part| variables(part, found));
}
