//! Where tokens stand in their lines, and the slips that this shows.

use super::ast::{Exp, ExpKind, Rule};
use super::parser::Parser;
use super::slip::Slip;

/// How far back the start of a line is sought.
const WIDEST: usize = 500;

fn as_infix(exp: &Exp) -> Option<[&Exp; 3]> {
    let ExpKind::Apply(parts) = &exp.kind else { return None };
    let [operator, Exp { kind: ExpKind::Tuple(operands), .. }] = &**parts else { return None };
    let [left, right] = &operands[..] else { return None };
    (left.span.end <= operator.span.start).then_some([left, operator, right])
}

fn last_operand(exp: &Exp) -> &Exp {
    as_infix(exp).map_or(exp, |[.., right]| last_operand(right))
}

impl Parser<'_> {
    /// The bytes before an offset in its line, unless they are very many.
    pub(super) fn column(&self, offset: u32) -> Option<usize> {
        let before = &self.tokens.text.as_bytes()[..offset as usize];
        let line = before.iter().rev().take(WIDEST).position(|&byte| byte == b'\n');
        line.or((before.len() < WIDEST).then_some(before.len()))
    }

    /// The column of a token, if it is the first of its line.
    pub(super) fn indentation(&self, at: usize) -> Option<usize> {
        let start = self.tokens.lexemes[at].start;
        let previous = at.checked_sub(1).map(|previous| self.tokens.lexemes[previous].end);
        let is_first = previous.is_none_or(|end| self.tokens.text[end as usize..start as usize].contains('\n'));
        is_first.then(|| self.column(start)).flatten()
    }

    /// `f n-1` and `f -1`, in the operands of a chain of infix operators.
    pub(super) fn note_tight_operators(&mut self, mut exp: &Exp) {
        while let Some([left, operator, right]) = as_infix(exp) {
            let is_tight = [left.span.end == operator.span.start, operator.span.end == right.span.start];
            let is_call =
                matches!(&last_operand(left).kind, ExpKind::Apply(call) if call[0].span.end < call[1].span.start);
            let hint = match (self.text(operator.span), is_tight) {
                ("+" | "-", [true, true]) if is_call => {
                    Some("`f n-1` means `(f n) - 1`: put the argument in parentheses")
                }
                ("-", [false, true]) => Some("`f -1` means `f - 1`: negation is written `~`, as in `~1`"),
                _ => None,
            };
            self.slips.extend(hint.map(|hint| Slip::Layout { span: left.span.to(right.span), hint }));
            if !self.text(right.span).starts_with('(') {
                self.note_tight_operators(right);
            }
            exp = left;
        }
    }

    /// The rules of a `case` or `fn` in a rule's body that are laid out as the next ones of the outer match.
    pub(super) fn note_swallowed_rules(&mut self, Rule { pattern, body }: &Rule) {
        let (ExpKind::Case(_, inner) | ExpKind::Fn(inner)) = &body.kind else { return };
        let column = self.column(pattern.span.start);
        if self.text(body.span).starts_with('(') || column.is_none() {
            return;
        }
        for rule in inner.iter().skip(1) {
            if self.column(rule.pattern.span.start).is_some_and(|own| Some(own) <= column) {
                let hint = "this rule belongs to the inner `case` or `fn` above it; put that one in parentheses";
                self.slips.push(Slip::Layout { span: rule.pattern.span, hint });
            }
        }
    }
}
