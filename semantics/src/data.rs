//! What the papers leave out, once for all evaluators: arithmetic, patterns and printing.

use crate::constant::{Constant, PAIR};
use crate::outcome::{Observed, Outcome};
use crate::run::{Run, Stop};
use crate::term::{Arm, Name, Term};
use tertium_terms::syntax::{Builtin, Operator, Pattern, PatternKind};

/// A lazy result is printed down to this many nested constructors.
const LAZY_PRINT_DEPTH: usize = 1000;

/// The outermost layer of a value.
pub enum Shape<'a, Field> {
    Constant(Constant),
    Data(&'a str, &'a [Field]),
    /// It prints as this and matches only a variable.
    Opaque(&'static str),
}

pub type Bindings<'a, Field> = Vec<(Name<'a>, Field)>;

/// An evaluator says how to look at a value, which forces it if the calculus is lazy, and gets the rest.
pub trait Inspect<'a> {
    type Field: Copy + 'a;
    const LAZY: bool;

    fn run(&self) -> &'a Run;

    fn inspect(&self, value: Self::Field) -> Result<Shape<'a, Self::Field>, Stop>;

    fn operate(&self, operator: Operator, left: Self::Field, right: Self::Field) -> Result<Constant, Stop> {
        match (self.inspect(left)?, self.inspect(right)?) {
            (Shape::Constant(Constant::Int(a)), Shape::Constant(Constant::Int(b))) => arithmetic(operator, a, b),
            _ => Err(Stop::Stuck),
        }
    }

    fn choose(&self, condition: Self::Field, then: Term<'a>, otherwise: Term<'a>) -> Result<Term<'a>, Stop> {
        match self.inspect(condition)? {
            Shape::Constant(Constant::Bool(holds)) => Ok(if holds { then } else { otherwise }),
            _ => Err(Stop::Stuck),
        }
    }

    /// The first arm that matches, with what its pattern binds.
    fn select(&self, subject: Self::Field, arms: &[Arm<'a>]) -> Result<(Bindings<'a, Self::Field>, Term<'a>), Stop> {
        for arm in arms {
            let mut bindings = Vec::new();
            if self.matches(subject, arm.pattern, &mut bindings)? {
                return Ok((bindings, arm.body));
            }
        }
        Err(Stop::Fault(Builtin::Match))
    }

    fn matches(
        &self,
        subject: Self::Field,
        pattern: &'a Pattern,
        bindings: &mut Bindings<'a, Self::Field>,
    ) -> Result<bool, Stop> {
        self.run().work(1)?;
        let is = |wanted| Ok(matches!(self.inspect(subject)?, Shape::Constant(found) if found == wanted));
        let (constructor, parts): (&str, Vec<&Pattern>) = match &pattern.kind {
            PatternKind::Wildcard => return Ok(true),
            PatternKind::Var(x) => {
                bindings.push((Name::new(x), subject));
                return Ok(true);
            }
            PatternKind::Int(n) => return is(Constant::Int(*n)),
            PatternKind::Bool(b) => return is(Constant::Bool(*b)),
            PatternKind::Pair(first, second) => (PAIR, vec![first, second]),
            PatternKind::Constructor(name, parts) => (name, parts.iter().collect()),
        };
        let Shape::Data(found, fields) = self.inspect(subject)? else { return Err(Stop::Stuck) };
        if found != constructor {
            return Ok(false);
        }
        for (&field, part) in fields.iter().zip(parts) {
            if !self.matches(field, part, bindings)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The outcome of a program with this result.
    fn print(&self, result: Self::Field) -> Result<Outcome, Stop> {
        let mut line = String::new();
        self.write(result, 0, false, &mut line)?;
        Ok(Outcome::Ended(Observed::printing(line)))
    }

    fn write(&self, value: Self::Field, depth: usize, is_argument: bool, line: &mut String) -> Result<(), Stop> {
        self.run().spend()?;
        let (open, close) = if is_argument { ("(", ")") } else { ("", "") };
        let shape = if Self::LAZY && depth >= LAZY_PRINT_DEPTH { Shape::Opaque("…") } else { self.inspect(value)? };
        match shape {
            Shape::Constant(Constant::Int(n)) if n < 0 => *line += &format!("{open}{n}{close}"),
            Shape::Constant(Constant::Int(n)) => *line += &n.to_string(),
            Shape::Constant(Constant::Bool(b)) => *line += &b.to_string(),
            Shape::Constant(Constant::Unit) => *line += "*",
            Shape::Opaque(text) | Shape::Data(text, []) => *line += text,
            Shape::Data(PAIR, &[first, second]) => {
                *line += "(";
                self.write(first, depth + 1, false, line)?;
                *line += ", ";
                self.write(second, depth + 1, false, line)?;
                *line += ")";
            }
            Shape::Data(constructor, fields) => {
                line.extend([open, constructor]);
                for &field in fields {
                    *line += " ";
                    self.write(field, depth + 1, true, line)?;
                }
                *line += close;
            }
        }
        Ok(())
    }
}

/// Computes exactly, and only then asks whether the result has 64 bits.
fn arithmetic(operator: Operator, a: i64, b: i64) -> Result<Constant, Stop> {
    let (a, b) = (i128::from(a), i128::from(b));
    let int = |exact| i64::try_from(exact).map(Constant::Int).map_err(|_| Stop::Fault(Builtin::Overflow));
    let floor = || (a * b.signum()).div_euclid(b.abs());
    match operator {
        Operator::Add => int(a + b),
        Operator::Sub => int(a - b),
        Operator::Mul => int(a * b),
        Operator::Div | Operator::Mod if b == 0 => Err(Stop::Fault(Builtin::Div)),
        Operator::Div => int(floor()),
        Operator::Mod => int(a - b * floor()),
        Operator::Equal => Ok(Constant::Bool(a == b)),
        Operator::NotEqual => Ok(Constant::Bool(a != b)),
        Operator::Less => Ok(Constant::Bool(a < b)),
        Operator::LessOrEqual => Ok(Constant::Bool(a <= b)),
        Operator::Greater => Ok(Constant::Bool(a > b)),
        Operator::GreaterOrEqual => Ok(Constant::Bool(a >= b)),
    }
}
