//! Changes of the rounding mode, and the arithmetic that must stay on its side of them.

use super::{Form, Generator};
use crate::code::{Code, code, text};
use crate::types::Type::{self, *};

pub const FORMS: &[(Form, u32)] = &[(Generator::change_of_mode, 4), (Generator::in_two_modes, 4)];

impl Generator {
    fn set_mode(&mut self) -> String {
        format!("IEEEReal.setRoundingMode IEEEReal.{}", self.pick(&["TO_NEAREST", "TO_NEGINF", "TO_POSINF", "TO_ZERO"]))
    }

    fn change_of_mode(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let change = self.features.rounding_modes.then(|| text(self.set_mode()))?;
        Some(self.after(vec![change], ty, size))
    }

    /// The same operation on the same variables under two modes. Neither result is used before both are made.
    fn in_two_modes(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let result = self.features.rounding_modes.then(|| self.pick(&[Real, Real, Real, Int]))?;
        let (template, operands) = self.any_operation(&result)?;
        let names: Vec<_> = operands.iter().map(|_| self.name("x")).collect();
        let operation = code(template, names.iter().map(text).collect::<Vec<_>>());
        let [low, high] = ["y", "z"].map(|stem| self.name(stem));

        let mut declarations: String =
            names.iter().zip(operands).map(|(name, ty)| format!("val {name} : {ty} = $ ")).collect();
        for name in [&low, &high] {
            declarations += &format!("val {name} = ({}; {operation}) ", self.set_mode());
        }
        let mut parts: Vec<_> = operands.iter().map(|operand| self.expr(operand, size / 4)).collect();
        parts.push(self.scoped(|g| {
            g.bind(&low, &result);
            g.bind(&high, &result);
            let statements = vec![g.noted(text(&low), &result), g.noted(text(&high), &result)];
            g.after(statements, ty, size / 2)
        }));
        Some(code(format!("(let {declarations}in $ end)"), parts))
    }
}
