//! The conditions of `#if` and `#elif`. They compute with integers, of which 0 is false.

use crate::limits;
use crate::options::Architecture;

/// From the loosest to the tightest.
const OPERATORS: [&[&str]; 5] = [
    &["orelse", "||"],
    &["andalso", "&&"],
    &["=", "==", "<>", "!=", "<", "<=", ">", ">="],
    &["+", "-"],
    &["*", "div", "/", "mod", "%"],
];

/// The place in `OPERATORS` of the comparisons, which `not` applies to as a whole.
const COMPARISONS: usize = 2;

/// Those of SML/NJ 110.99 for 64 bits.
fn variable(name: &str, architecture: Architecture) -> Option<i64> {
    match name {
        "SMLNJ_VERSION" => Some(110),
        "SMLNJ_MINOR_VERSION" => Some(99),
        "NEW_CM" | "OPSYS_UNIX" | "LITTLE_ENDIAN" | "SIZE_64" => Some(1),
        "ARCH_AMD64" if architecture == Architecture::Amd64 => Some(1),
        "ARCH_ARM64" if architecture == Architecture::Arm64 => Some(1),
        _ => None,
    }
}

struct Evaluator<'a> {
    rest: &'a str,
    architecture: Architecture,
    is_defined: &'a mut dyn FnMut(&str, &str) -> bool,
    depth: u32,
}

/// Evaluates a condition, or says what is wrong with it. `is_defined` answers `defined(structure Name)`.
pub fn holds(
    text: &str,
    architecture: Architecture,
    is_defined: &mut dyn FnMut(&str, &str) -> bool,
) -> Result<bool, String> {
    let mut evaluator = Evaluator { rest: text, architecture, is_defined, depth: 0 };
    let value = evaluator.expression(0)?;
    match evaluator.next() {
        "" => Ok(value != 0),
        word => Err(expected("an operator", word)),
    }
}

fn expected(what: &str, found: &str) -> String {
    match found {
        "" => format!("expected {what}, found the end of the line"),
        _ => format!("expected {what}, found `{found}`"),
    }
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || "_'".contains(character)
}

fn apply(operator: &str, left: i64, right: i64) -> Option<i64> {
    let remainder = || left.checked_rem(right)?.checked_add(right)?.checked_rem(right);
    match operator {
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "div" | "/" => left.checked_sub(remainder()?)?.checked_div(right),
        "mod" | "%" => remainder(),
        "orelse" | "||" => Some((left != 0 || right != 0).into()),
        "andalso" | "&&" => Some((left != 0 && right != 0).into()),
        "=" | "==" => Some((left == right).into()),
        "<" => Some((left < right).into()),
        "<=" => Some((left <= right).into()),
        ">" => Some((left > right).into()),
        ">=" => Some((left >= right).into()),
        _ => Some((left != right).into()),
    }
}

impl<'a> Evaluator<'a> {
    /// Empty at the end.
    fn peek(&self) -> &'a str {
        let rest = self.rest.trim_start();
        let name = &rest[..rest.find(|c| !is_in_name(c)).unwrap_or(rest.len())];
        let pair = rest.get(..2).filter(|pair| OPERATORS.iter().any(|level| level.contains(pair)));
        if name.is_empty() { pair.unwrap_or(&rest[..rest.chars().next().map_or(0, char::len_utf8)]) } else { name }
    }

    fn next(&mut self) -> &'a str {
        let word = self.peek();
        self.rest = &self.rest.trim_start()[word.len()..];
        word
    }

    fn expect(&mut self, wanted: &str) -> Result<(), String> {
        let word = self.next();
        if word == wanted { Ok(()) } else { Err(expected(&format!("`{wanted}`"), word)) }
    }

    fn name(&mut self) -> Result<&'a str, String> {
        let word = self.next();
        if word.starts_with(is_in_name) { Ok(word) } else { Err(expected("a name", word)) }
    }

    fn expression(&mut self, level: usize) -> Result<i64, String> {
        let Some(operators) = OPERATORS.get(level) else {
            self.depth += 1;
            if self.depth > limits::NESTING {
                return Err(format!("the limit on nesting, {} levels, is exceeded", limits::NESTING));
            }
            return self.operand().inspect(|_| self.depth -= 1);
        };
        let mut value = self.expression(level + 1)?;
        while operators.contains(&self.peek()) {
            let (operator, right) = (self.next(), self.expression(level + 1)?);
            value = apply(operator, value, right).ok_or(format!("`{value} {operator} {right}` has no value"))?;
        }
        Ok(value)
    }

    fn operand(&mut self) -> Result<i64, String> {
        match self.next() {
            "not" | "!" => Ok((self.expression(COMPARISONS)? == 0).into()),
            "~" | "-" => Ok(self.expression(OPERATORS.len())?.saturating_neg()),
            "(" => {
                let value = self.expression(0)?;
                self.expect(")").map(|()| value)
            }
            "defined" => {
                self.expect("(")?;
                let is_defined = match self.name()? {
                    kind @ ("structure" | "signature" | "functor" | "funsig") => {
                        let name = self.name()?;
                        (self.is_defined)(kind, name)
                    }
                    name => variable(name, self.architecture).is_some(),
                };
                self.expect(")").map(|()| is_defined.into())
            }
            word if word.starts_with(char::is_alphabetic) => Ok(variable(word, self.architecture).unwrap_or(0)),
            word => word.parse().map_err(|_| expected("a number or a name", word)),
        }
    }
}
