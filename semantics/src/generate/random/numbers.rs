//! Productions for arithmetic and conditions.

use super::generator::{Generator, Production};
use crate::generate::types::Type;
use tertium_terms::syntax::Calculus;

pub(super) const PRODUCTIONS: &[(u32, Production)] = &[
    (14, |g, ty, size| g.arithmetic(ty, size)),
    (60, |g, ty, size| g.comparison(ty, size)),
    (5, |g, ty, size| g.conditional(ty, size)),
    (3, |g, ty, size| g.guarded_edge(ty, size)),
];

/// Where immediates, shifts, products and the integers themselves end.
const EDGES: &[i64] = &[
    i64::MAX,
    i64::MAX - 1,
    i64::MAX - 3,
    i64::MIN,
    i64::MIN + 1,
    i64::MIN + 3,
    1 << 62,
    (1 << 62) - 1,
    -(1 << 62),
    1 << 32,
    1 << 31,
    (1 << 31) - 1,
    -(1 << 31),
    3_037_000_499,
    3_037_000_500,
    4096,
    255,
    -1,
    -1,
    0,
];

const COMPARISONS: &[&str] = &["=", "<>", "<", "<=", ">", ">="];

fn written(n: i64) -> String {
    match n {
        i64::MIN => format!("(-{} - 1)", i64::MAX),
        _ if n < 0 => format!("({n})"),
        _ => n.to_string(),
    }
}

impl<'a> Generator<'a> {
    pub(super) fn literal(&mut self) -> String {
        written(if self.dares() { self.pick(EDGES) } else { self.rng.i64(-3..12) })
    }

    /// A value that a program's table is run on. Only `exn` can go on after an overflow.
    pub(super) fn input(&mut self) -> String {
        if self.calculus == Calculus::Exn && self.chance(30) { written(self.pick(EDGES)) } else { self.literal() }
    }

    /// A short count, which the optimiser may be unable to tell.
    pub(super) fn small(&mut self) -> String {
        match self.variable(Type::Int) {
            Some(n) if self.chance(50) => format!("({n} % {})", self.rng.u8(2..5)),
            _ => self.rng.u8(0..5).to_string(),
        }
    }

    /// The ends of a short range.
    pub(super) fn range(&mut self) -> (String, String) {
        let length = self.rng.i64(0..5);
        if self.chance(60) {
            let low = self.variable(Type::Int).filter(|_| self.chance(40)).unwrap_or_else(|| "0".into());
            return (low.clone(), format!("({low} + {})", self.small()));
        }
        let low = if self.dares() { self.pick(EDGES).min(i64::MAX - length) } else { self.rng.i64(-4..4) };
        (written(low), written(low + length))
    }

    /// A variable with some others mixed in, so that more of what a program computes reaches its result.
    pub(super) fn mixed(&mut self, mut sum: String) -> String {
        while self.chance(35)
            && let Some(other) = self.variable(Type::Int)
        {
            sum = format!("({sum} {} {other})", self.pick(&["+", "-", "* 3 +", "% 97 * 5 -"]));
        }
        sum
    }

    fn arithmetic(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let [m, n] = (ty == Type::Int).then(|| self.split(size))?;
        let operator = self.pick(&["+", "+", "+", "-", "-", "*", "*", "/", "%"]);
        Some(if matches!(operator, "/" | "%") && !self.dares() {
            let divisor = written(self.pick(&[1, 2, 3, 4, 7, 8, 10, -1, -2, -5, 1 << 32, i64::MAX, i64::MIN]));
            format!("({} {operator} {divisor})", self.term(ty, size))
        } else {
            format!("({} {operator} {})", self.term(ty, m), self.term(ty, n))
        })
    }

    fn comparison(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let [m, n] = (ty == Type::Bool).then(|| self.split(size))?;
        Some(format!("({} {} {})", self.term(Type::Int, m), self.pick(COMPARISONS), self.term(Type::Int, n)))
    }

    fn conditional(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let [l, m, n] = self.split(size);
        Some(format!("(if {} then {} else {})", self.term(Type::Bool, l.max(2)), self.term(ty, m), self.term(ty, n)))
    }

    /// Arithmetic behind a test that only just rules out its overflow, or only just fails to.
    fn guarded_edge(&mut self, ty: Type<'a>, size: usize) -> Option<String> {
        let (x, [m, n]) = (self.variable(Type::Int)?, self.split(size));
        let bound = if self.chance(60) { written(self.pick(EDGES)) } else { self.leaf(Type::Int) };
        let operand = self.pick(&["1", "2", "3", "4", "(-1)", &x, &bound]);
        let (left, right) = if self.chance(75) { (&*x, operand) } else { (operand, &*x) };
        let mut value = format!("({left} {} {right})", self.pick(&["+", "+", "-", "-", "*", "/", "%"]));
        if self.calculus == Calculus::Exn {
            value = format!("(try (try {value} catch Overflow => 77) catch Div => 78)");
        } else if !self.dares() {
            return None;
        }
        let mut branches = [self.bind(&value, Type::Int, ty, m), self.term(ty, n)];
        self.rng.shuffle(&mut branches);
        Some(format!("(if {x} {} {bound} then {} else {})", self.pick(COMPARISONS), branches[0], branches[1]))
    }
}
