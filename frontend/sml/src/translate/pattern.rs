//! Patterns.

use super::Translator;
use crate::statics::typed::{Access, Pat, PatKind, Variable};
use crate::syntax::Literal;
use crate::types::{List, Ty};
use tertium_core::matching::Pattern;
use tertium_core::{Dec, Expr, ExprKind, Type, Var};

/// The constructors of `list`.
pub const NIL: u32 = 0;
pub const CONS: u32 = 1;

/// Whether a pattern only names the parts of records.
pub fn is_selection(pattern: &Pat) -> bool {
    match &pattern.kind {
        PatKind::Wildcard | PatKind::Variable(_) => true,
        PatKind::Layered(_, inner) => is_selection(inner),
        PatKind::Tuple(parts) => parts.iter().all(is_selection),
        PatKind::Fields(fields) => fields.iter().all(|(_, field)| is_selection(field)),
        PatKind::Constant(_) | PatKind::List(_) | PatKind::Vector(_) | PatKind::Or(_) | PatKind::Construct(..) => false,
    }
}

impl Translator<'_> {
    /// An arm of a match, for curried arguments with no or-patterns. `body` sees their variables.
    pub(super) fn arm(&mut self, patterns: &[Pat], body: impl FnOnce(&mut Self) -> Expr) -> (Pattern, Expr) {
        let mut conversions = Vec::new();
        let mut parts: Vec<_> = patterns.iter().map(|pattern| self.pattern(pattern, None, &mut conversions)).collect();
        let pattern = if parts.len() == 1 { parts.remove(0) } else { Pattern::Tuple(parts) };
        (pattern, Expr::let_in(conversions, body(self)))
    }

    /// Defines the pattern's variables. Inside a constructor of the Basis Library, the value may be `held` in a type
    /// with other sizes than the pattern's, and then `conversions` is what binds them.
    fn pattern(&mut self, pattern: &Pat, held: Option<Type>, conversions: &mut Vec<Dec>) -> Pattern {
        let held = held.filter(|&held| held != self.ty(pattern.ty));
        let mut part = |this: &mut Self, part: &Pat, index: usize| {
            let held = held.map(|held| this.cx.part_type(held, index));
            this.pattern(part, held, conversions)
        };
        match &pattern.kind {
            PatKind::Wildcard => Pattern::Wildcard,
            PatKind::Variable(variable) => Pattern::var(self.matched(*variable, pattern, held, conversions)),
            PatKind::Layered(variable, inner) => {
                let var = self.matched(*variable, pattern, held, conversions);
                Pattern::Bind(var, Box::new(self.pattern(inner, held, conversions)))
            }
            PatKind::Constant(literal) => {
                let ty = held.unwrap_or_else(|| self.ty(pattern.ty));
                self.constant_pattern(literal, ty)
            }
            PatKind::Tuple(parts) => Pattern::Tuple(parts.iter().zip(0..).map(|(it, at)| part(self, it, at)).collect()),
            PatKind::Fields(fields) => {
                let shape = self.shape(pattern.ty);
                let mut parts = vec![Pattern::Wildcard; self.elaborator.types.labels(shape).len()];
                for (label, field) in fields {
                    let index = self.field_index(pattern.ty, *label) as usize;
                    parts[index] = part(self, field, index);
                }
                Pattern::Tuple(parts)
            }
            PatKind::List(items) => items.iter().rfold(Pattern::Construct(NIL, None), |rest, item| {
                Pattern::Construct(CONS, Some(Box::new(Pattern::Tuple(vec![part(self, item, 0), rest]))))
            }),
            PatKind::Vector(items) => Pattern::vector(items.iter().map(|item| part(self, item, 0)).collect()),
            PatKind::Construct(access, argument) => {
                let payload = self.held_payload(*access, pattern, held);
                let inner = argument.as_ref().map(|argument| Box::new(self.pattern(argument, payload, conversions)));
                match self.unresized(*access).0 {
                    Access::Constructor(index) => Pattern::Construct(index, inner),
                    Access::Exception(tag) => {
                        let payload = payload.or_else(|| argument.as_ref().map(|argument| self.ty(argument.ty)));
                        Pattern::Exception { tag: Box::new(self.tag(tag)), payload: payload.zip(inner) }
                    }
                    _ => inner.map_or(Pattern::Wildcard, Pattern::Ref),
                }
            }
            PatKind::Or(_) => unreachable!("or-patterns have been multiplied out"),
        }
    }

    /// The variable that takes what a pattern matches.
    fn matched(&mut self, variable: Variable, pattern: &Pat, held: Option<Type>, conversions: &mut Vec<Dec>) -> Var {
        let ty = self.ty(pattern.ty);
        let var = self.define(variable, ty, List::default());
        let Some(held) = held else { return var };
        let original = self.cx.fresh_var("held", held);
        conversions.push(Dec::val(var, self.converted(self.cx.use_var(original), ty, Some(pattern.span))));
        original
    }

    /// A constructor as it was declared, with its type there if it has been resized.
    fn unresized(&self, access: Access) -> (Access, Option<Ty>) {
        let Access::Resized(index) = access else { return (access, None) };
        let (origin, ty) = self.elaborator.sizes.origins[index as usize];
        let (declared, earlier) = self.unresized(origin);
        (declared, earlier.or(Some(ty)))
    }

    /// The type in which a constructor's argument is held, where that may not be the type of its pattern.
    fn held_payload(&mut self, access: Access, pattern: &Pat, held: Option<Type>) -> Option<Type> {
        match self.unresized(access) {
            (Access::Constructor(index), declared) if declared.is_some() || held.is_some() => {
                let datatype = held.unwrap_or_else(|| self.ty(pattern.ty));
                self.cx.types.payload(datatype, index)
            }
            (_, declared) => self.elaborator.types.as_arrow(declared?).map(|(payload, _)| self.ty(payload)),
        }
    }

    fn constant_pattern(&mut self, literal: &Literal, ty: Type) -> Pattern {
        let value = self.constant(literal, ty);
        let key = match (&value.kind, literal) {
            (ExprKind::Int(value), _) => return Pattern::Int(*value),
            (_, Literal::String(bytes)) => format!("\"{}\"", bytes.escape_ascii()),
            (_, Literal::WideString(codes)) => {
                format!("\"{}\"", codes.iter().map(|code| format!("\\U{code:08X}")).collect::<String>())
            }
            (_, Literal::Int(integer)) if let Some(value) = integer.narrow() => value.to_string().replace('-', "~"),
            _ => format!("{literal:?}"),
        };
        Pattern::Constant { key: key.into(), value: Box::new(value) }
    }
}
