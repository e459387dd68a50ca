//! Where tokens stand in their lines, and the slips that this shows.

use super::ast::{Exp, ExpKind, Rule};
use super::parser::Parser;
use super::slip::Slip;
use super::token::Token;
use tertium_core::Span;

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
            let span = left.span.to(right.span);
            self.slips.extend(hint.map(|hint| match is_tight[0] && self.repeats_clause(last_operand(left)) {
                true => Slip::Recursion { span, hint },
                false => Slip::Layout { span, hint },
            }));
            if !self.text(right.span).starts_with('(') {
                self.note_tight_operators(right);
            }
            exp = left;
        }
    }

    /// Whether this is a call, in no parentheses, of the function in hand on its own last argument.
    fn repeats_clause(&self, call: &Exp) -> bool {
        let name = |exp: &Exp| if let ExpKind::Id(id) = &exp.kind { id.short().map(|id| id.name) } else { None };
        let ExpKind::Apply(parts) = &call.kind else { return false };
        let mut function = &parts[0];
        while let ExpKind::Apply(inner) = &function.kind {
            function = &inner[0];
        }
        let is_own = self.clause.is_some_and(|own| own.map(Some) == [name(function), name(&parts[1])]);
        is_own && !self.library && !self.text(call.span).ends_with(')')
    }

    /// The token after which the indentation ends the block that is open at `opening`, if that is before the next.
    pub(super) fn end_by_layout(&self, opening: Span) -> Option<Span> {
        let first = self.tokens.lexemes.partition_point(|lexeme| lexeme.start < opening.start);
        let column = (0..=first).rev().find_map(|at| self.indentation(at))?;
        let mut is_indented = false;
        let leaves = |&at: &usize| {
            let Some(indentation) = self.indentation(at) else { return false };
            let token = self.tokens.lexemes[at].token;
            let was_indented = std::mem::replace(&mut is_indented, indentation > column);
            was_indented && !is_indented && (token.starts_declaration() || token == Token::End)
        };
        (first + 1..self.tokens.position).find(leaves).map(|at| self.span_of(at - 1))
    }

    /// The rules of a `case` or `fn` in a rule's body that are laid out as the next ones of the outer match, or
    /// that are in the same line as its rule.
    pub(super) fn note_swallowed_rules(&mut self, Rule { pattern, body }: &Rule) {
        let (ExpKind::Case(_, inner) | ExpKind::Fn(inner)) = &body.kind else { return };
        let column = self.column(pattern.span.start);
        if self.text(body.span).starts_with('(') || column.is_none() {
            return;
        }
        for rule in inner.iter().skip(1) {
            let distance = (rule.pattern.span.start - pattern.span.start) as usize;
            let is_in_line = |own: usize| own.checked_sub(distance) == column;
            if self.column(rule.pattern.span.start).is_some_and(|own| Some(own) <= column || is_in_line(own)) {
                let hint = "this rule belongs to the inner `case` or `fn` above it; put that one in parentheses";
                self.slips.push(Slip::Layout { span: rule.pattern.span, hint });
            }
        }
    }
}
