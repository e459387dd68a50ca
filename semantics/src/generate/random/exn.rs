//! Productions for handlers, thunks and `try`.

use super::generator::{Entry, Generator, Production};
use crate::generate::types::Type;

pub(super) const PRODUCTIONS: &[(u32, Production)] = &[
    (8, |g, ty, size| g.handler(ty, size)),
    (6, |g, ty, size| g.raise(ty, size)),
    (5, |g, ty, size| g.escaping_handler(ty, size)),
    (2, |g, ty, size| g.loop_by_reentry(ty, size)),
    (30, |g, ty, size| g.lazy(ty, size)),
    (2, |g, ty, size| g.force(ty, size)),
    (6, |g, ty, size| g.knot(ty, size)),
    (4, |g, ty, size| g.catch(ty, size)),
    (2, |g, _, _| g.dares().then(|| "•".into())),
];

impl<'a> Generator<'a> {
    /// `⟨y. body | x. …⟩`
    fn handling(&mut self, ty: Type<'a>, size: usize, body: impl FnOnce(&mut Self, Entry<'a>) -> String) -> String {
        let payload = self.any_type(1);
        let (y, x) = (self.fresh("y", Type::Fun(self.alloc(payload), &Type::Exn)), self.fresh("x", payload));
        let body = self.within(&[y], |this| body(this, y));
        format!("⟨{}. {body} | {}. {}⟩", y.text, x.text, self.consuming(x, ty, size))
    }

    fn handler(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let [m, n] = self.split(size);
        Some(self.handling(ty, n / 2, |this, _| this.term(ty, m + n / 2)))
    }

    fn raise(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let y = self.recent(|entry| matches!(entry.ty, Type::Fun(_, Type::Exn)) && entry.generic.is_none())?;
        self.raising(y, ty, size)
    }

    /// Raises a packet of `y`, mostly on a condition.
    fn raising(&mut self, y: Entry<'a>, ty: Type<'a>, size: usize) -> Option<String> {
        self.part_of(y.ty)?;
        let raise = format!("(raise {})", self.take(y.text.into(), y.ty, Type::Exn, size / 3));
        if self.chance(40) {
            return Some(raise);
        }
        Some(format!("(if {} then {raise} else {})", self.term(Type::Bool, 3), self.term(ty, size / 2)))
    }

    /// A handler that returns a function or a thunk which raises to it, and a use of that.
    fn escaping_handler(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let (result, [body, handler, rest]) = (self.any_type(1), self.split(size));
        let (is_thunk, a) = (self.chance(30), self.fresh("a", Type::Int));
        let carrier = if is_thunk { Type::Lazy(self.alloc(result)) } else { Type::Fun(&Type::Int, self.alloc(result)) };
        let mut value = self.handling(carrier, handler, |this, y| {
            let raising = |this: &mut Self| this.raising(y, result, body).unwrap_or_else(|| this.leaf(result));
            if is_thunk {
                format!("lazy {}", raising(this))
            } else {
                format!("λ{}. {}", a.text, this.within(&[a], raising))
            }
        });
        if self.chance(25) {
            value = format!("(try {value} catch {} => {})", self.exception(), self.leaf(carrier));
        }
        // Inside a thunk, the handler makes the body finish twice.
        Some(if self.chance(25) {
            self.bind(&format!("lazy {value}"), Type::Lazy(self.alloc(carrier)), ty, rest)
        } else {
            self.bind(&value, carrier, ty, rest)
        })
    }

    /// Re-enters one handler several times, with a counter.
    fn loop_by_reentry(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let (state, [start, step, rest]) = (self.any_type(1), self.split(size));
        self.datatype("Back", state);
        let (i, s, k) = (self.fresh("i", Type::Int), self.fresh("s", state), self.name("k"));
        let (start, count) = (self.term(state, start / 2), self.small());
        let (step, rest) = (self.under(&[i, s], state, step), self.within(&[i], |this| this.consuming(s, ty, rest)));
        let (i, s) = (i.text, s.text);
        let again = format!("if {i} < {count} then raise ({k} (Back ({i} + 1) {step} {k})) else {rest}");
        Some(format!("(case ⟨y. Back 0 {start} y | b. b⟩ of Back {i} {s} {k} => {again} | Stop _ => • end)"))
    }

    pub(super) fn lazy(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let Type::Lazy(value) = ty else { return None };
        Some(format!("(lazy {})", self.delayed(*value, size)))
    }

    fn force(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        Some(format!("(force {})", self.term(Type::Lazy(self.alloc(ty)), size)))
    }

    /// The body of a recursive thunk, which may look for a black hole and be ready to catch it.
    pub(super) fn cyclic_body(&mut self, ty: Type<'a>, size: usize) -> String {
        if self.chance(60) {
            return self.term(ty, size);
        }
        self.delays += 1;
        let thunk = self.recent(|entry| entry.safe_from > 0 && matches!(entry.ty, Type::Lazy(_)));
        let body = match thunk {
            Some(Entry { text, ty: Type::Lazy(value), .. }) => {
                self.bind(&format!("force {text}"), *value, ty, size / 2)
            }
            _ => self.term(ty, size / 2),
        };
        self.delays -= 1;
        if self.chance(70) { format!("(try {body} catch BlackHole => {})", self.term(ty, size / 2)) } else { body }
    }

    pub(super) fn exception(&mut self) -> &'static str {
        self.pick(&["BlackHole", "BlackHole", "Overflow", "Div", "Match"])
    }

    fn catch(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let daring = self.daring;
        self.daring = 25;
        let body = self.term(ty, size - size / 4);
        self.daring = daring;
        let catch = |body, _| format!("(try {body} catch {} => {})", self.exception(), self.term(ty, size / 8));
        Some((0..2).fold(body, catch))
    }
}
