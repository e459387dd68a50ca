//! Arithmetic, comparisons and indices, chosen to sit just inside and just outside what a range analysis can prove.

use super::{Form, Generator};
use crate::code::{Code, code, text};
use crate::types::Type::{self, *};

pub const FORMS: &[(Form, u32)] =
    &[(Generator::operation, 45), (Generator::comparison, 60), (Generator::bounded, 6), (Generator::length, 2)];

/// Each operation's result, text and operands.
const OPERATIONS: &[(Type, &str, &[Type])] = &[
    (Int, "$ + $", &[Int, Int]),
    (Int, "$ + $", &[Int, Int]),
    (Int, "$ + 1", &[Int]),
    (Int, "$ - $", &[Int, Int]),
    (Int, "$ - $", &[Int, Int]),
    (Int, "$ - 1", &[Int]),
    (Int, "$ * $", &[Int, Int]),
    (Int, "$ * $", &[Int, Int]),
    (Int, "$ div $", &[Int, Int]),
    (Int, "$ mod $", &[Int, Int]),
    (Int, "Int.quot ($, $)", &[Int, Int]),
    (Int, "Int.rem ($, $)", &[Int, Int]),
    (Int, "~ $", &[Int]),
    (Int, "abs $", &[Int]),
    (Int, "Int.min ($, $)", &[Int, Int]),
    (Int, "Int.max ($, $)", &[Int, Int]),
    (Int, "Word.toIntX $", &[Word]),
    (Int, "Word.toInt $", &[Word]),
    (Int, "Word8.toInt $", &[Byte]),
    (Int, "Word8.toIntX $", &[Byte]),
    (Int, "floor $", &[Real]),
    (Int, "ceil $", &[Real]),
    (Int, "round $", &[Real]),
    (Int, "trunc $", &[Real]),
    (Int, "size $", &[Text]),
    (Int, "ord (String.sub ($, $))", &[Text, Int]),
    (Word, "$ + $", &[Word, Word]),
    (Word, "$ - $", &[Word, Word]),
    (Word, "$ * $", &[Word, Word]),
    (Word, "$ div $", &[Word, Word]),
    (Word, "$ mod $", &[Word, Word]),
    (Word, "Word.andb ($, $)", &[Word, Word]),
    (Word, "Word.orb ($, $)", &[Word, Word]),
    (Word, "Word.xorb ($, $)", &[Word, Word]),
    (Word, "Word.notb $", &[Word]),
    (Word, "Word.<< ($, $)", &[Word, Word]),
    (Word, "Word.>> ($, $)", &[Word, Word]),
    (Word, "Word.~>> ($, $)", &[Word, Word]),
    (Word, "Word.fromInt $", &[Int]),
    (Word, "Word.fromInt $", &[Int]),
    (Byte, "$ + $", &[Byte, Byte]),
    (Byte, "$ - $", &[Byte, Byte]),
    (Byte, "$ * $", &[Byte, Byte]),
    (Byte, "$ div $", &[Byte, Byte]),
    (Byte, "Word8.notb $", &[Byte]),
    (Byte, "Word8.<< ($, $)", &[Byte, Word]),
    (Byte, "Word8.~>> ($, $)", &[Byte, Word]),
    (Byte, "Word8.fromInt $", &[Int]),
    (Short, "$ + $", &[Short, Short]),
    (Short, "$ + 1", &[Short]),
    (Short, "$ - $", &[Short, Short]),
    (Short, "$ - 1", &[Short]),
    (Short, "$ * $", &[Short, Short]),
    (Short, "$ div $", &[Short, Short]),
    (Short, "$ mod $", &[Short, Short]),
    (Short, "Int32.quot ($, $)", &[Short, Short]),
    (Short, "Int32.max ($, $)", &[Short, Short]),
    (Short, "~ $", &[Short]),
    (Short, "abs $", &[Short]),
    (Short, "Int32.fromInt $", &[Int]),
    (Short, "Int32.fromInt (Word8.toIntX $)", &[Byte]),
    (Int, "Int32.toInt $", &[Short]),
    (Int, "Int32.toInt $", &[Short]),
    (Real, "$ + $", &[Real, Real]),
    (Real, "$ - $", &[Real, Real]),
    (Real, "$ * $", &[Real, Real]),
    (Real, "$ / $", &[Real, Real]),
    (Real, "~ $", &[Real]),
    (Real, "abs $", &[Real]),
    (Real, "Math.sqrt $", &[Real]),
    (Real, "real $", &[Int]),
    (Real, "Real.realRound $", &[Real]),
    (Real, "Real.realFloor $", &[Real]),
    (Real, "Real.max ($, $)", &[Real, Real]),
    (Real, "Real.fromManExp {man = $, exp = $ mod 4 - 1075}", &[Real, Int]),
    (Real, "Real32.toLarge (Real32.fromInt $ / Real32.fromLarge IEEEReal.TO_ZERO $)", &[Int, Real]),
    (Real, "Real32.toLarge (Real32.Math.sqrt (Real32.fromInt $) * 0.1)", &[Int]),
    (Bool, "Real.== ($, $)", &[Real, Real]),
    (Bool, "not $", &[Bool]),
    (Bool, "$ andalso $", &[Bool, Bool]),
    (Bool, "$ orelse $", &[Bool, Bool]),
    (Unit, "note $", &[Int]),
];

/// An integer as Standard ML writes it.
pub fn numeral(n: i64) -> String {
    n.to_string().replace('-', "~")
}

impl Generator {
    pub(super) fn integer(&mut self) -> i64 {
        // 3037000500 is where squares start to overflow.
        let edges = [i64::MAX, i64::MAX, i64::MIN, i64::MIN, 1 << 62, -(1 << 62), 1 << 32, 1 << 31, 3_037_000_500, 256];
        if self.chance(self.edginess) {
            self.pick(&edges).saturating_add(self.rng.i64(-2..=2))
        } else {
            self.pick(&[0, 0, 1, 1, 1, -1, -1, 2, 2, 3, 4, 5, 7, 8, 10, 63, 64, 100, -2, -3, -8])
        }
    }

    pub(super) fn literal(&mut self, ty: &Type) -> Code {
        text(match ty {
            Word => format!("0w{}", self.integer().cast_unsigned()),
            Byte => format!("(0w{} : Word8.word)", self.pick(&[0, 1, 2, 7, 127, 128, 200, 255])),
            Short => {
                let nearest = self.integer().clamp(i32::MIN.into(), i32::MAX.into());
                format!("({} : Int32.int)", numeral(nearest - nearest.signum() * self.rng.i64(0..2)))
            }
            Real if self.chance(self.edginess) => {
                self.pick(&["~0.0", "1E308", "5E~324", "9.223372036854775808E18", "(0.0 / 0.0)", "(~1.0 / 0.0)"]).into()
            }
            Real => self.pick(&["0.0", "1.0", "~1.0", "0.5", "2.0", "0.1", "3.0", "~7.25"]).into(),
            _ => numeral(self.integer()),
        })
    }

    /// The text and operands of an operation with this result.
    pub(super) fn any_operation(&mut self, ty: &Type) -> Option<(&'static str, &'static [Type])> {
        let fits = |(result, template, operands): &&(Type, &str, &[Type])| {
            result == ty
                && operands.iter().all(|operand| self.offers(operand))
                && (self.features.unportable || !template.contains("Real32"))
        };
        let fitting: Vec<_> = OPERATIONS.iter().filter(fits).collect();
        let (_, template, operands) = fitting.get(self.rng.usize(..fitting.len().max(1)))?;
        Some((template, operands))
    }

    fn operation(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let (template, operands) = self.any_operation(ty)?;
        let parts = if operands.len() == 2 && operands[1] != Bool && self.chance(40) {
            vec![self.expr(&operands[0], size), self.literal(&operands[1])]
        } else {
            operands.iter().map(|operand| self.expr(operand, size / operands.len())).collect()
        };
        Some(code(format!("({template})"), parts))
    }

    fn comparison(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let compared =
            (*ty == Bool).then(|| self.basic_type(&[Int, Int, Int, Int, Int, Int, Short, Word, Byte, Real, Text]))?;
        let operators = ["<", "<=", ">", ">=", "=", "<>"];
        let operator = self.pick(&operators[..if compared == Real { 4 } else { 6 }]);
        let sizes = [self.pick(&[0, size / 2]), self.pick(&[0, size / 2])];
        Some(code(format!("($ {operator} $)"), sizes.map(|size| self.expr(&compared, size))))
    }

    /// Tests a variable against a bound, then computes with it on both sides of the test.
    fn bounded(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let [x, y, z] = ["x", "y", "z"].map(|stem| self.name(stem));
        let bound = self.expr(&Int, 0);
        let subject = match self.rng.u32(..3) {
            0 => code(format!("(hide $ + {})", numeral(self.rng.i64(-1..=1))), [bound.clone()]),
            1 => code("(hide $)", [self.literal(&Int)]),
            _ => self.expr(&Int, size / 3),
        };
        let operator = self.pick(&["<", "<=", ">", ">=", "=", "<>"]);
        let mut branch = || {
            let steps =
                ["# + 1", "# - 1", "# + 2", "# - 2", "~ #", "abs #", "# * 2", "# div ~1", "# + @", "# - @", "@ - #"];
            let step = self.pick(&steps).replace('#', &x).replace('@', &y);
            let body = self.expr_with(&[(&y, &Int), (&x, &Int), (&z, &Int)], ty, size / 3);
            code(format!("let val {z} = {step} in note {z}; $ end"), [body])
        };
        let parts = [subject, bound, branch(), branch()];
        Some(code(
            format!("(let val {x} : int = $ val {y} : int = $ in if {x} {operator} {y} then $ else $ end)"),
            parts,
        ))
    }

    fn length(&mut self, ty: &Type, _: usize) -> Option<Code> {
        let binding = self.find(|sequence| *ty == Int && matches!(sequence, Array(_) | Vector(_) | List(_)))?;
        let module = match binding.ty {
            Array(_) => "Array",
            Vector(_) => "Vector",
            _ => "List",
        };
        Some(text(format!("({module}.length {})", binding.text)))
    }

    /// An index that is mostly, but not always, below `length`.
    pub(super) fn index(&mut self, length: &str, size: usize) -> Code {
        let template = self.pick(&[
            "$ mod #",
            "$ mod #",
            "$ mod #",
            "$ mod 2",
            "$ mod (# + 1)",
            "Int.rem ($, #)",
            "Int.min (abs $, # - 1)",
            "# - 1 - $ mod 2",
            "Word.toInt (Word.andb (Word.fromInt $, 0w3))",
            "case $ of i => if i >= 0 andalso i < # then i else 0",
            "case $ of i => if i < 0 orelse i > # then 0 else i",
            "case $ of i => if i < # then i else 0",
            "$",
        ]);
        code(format!("({})", template.replace('#', length)), [self.expr(&Int, size)])
    }
}
