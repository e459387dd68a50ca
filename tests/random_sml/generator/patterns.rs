//! Patterns. Each is atomic, and brings its variables into scope.

use super::Generator;
use crate::types::Type::{self, *};

impl Generator {
    pub(super) fn pattern(&mut self, ty: &Type, refutable: bool) -> String {
        match ty {
            Tuple(fields) if self.chance(75) => {
                let parts: Vec<_> = fields.iter().map(|field| self.part(field, refutable)).collect();
                format!("({})", parts.join(", "))
            }
            Ref(t) if self.chance(15) => format!("(ref {})", self.part(t, refutable)),
            Bool | Text if refutable => self.construct(ty, 0).to_string(),
            Int | Word | Byte | Short if refutable => self.literal(ty).to_string(),
            List(_) if refutable && self.chance(30) => "[]".into(),
            List(t) if refutable => format!("({} :: {})", self.part(t, true), self.part(ty, true)),
            Optional(_) if refutable && self.chance(30) => "NONE".into(),
            Optional(t) if refutable => format!("(SOME {})", self.part(t, true)),
            Data(data) if refutable => match data.constructor(self.rng.usize(..data.constructors.len())) {
                (name, Some(argument @ Tuple(_))) if self.chance(60) => {
                    format!("({name} {})", self.pattern(&argument, false))
                }
                (name, Some(argument)) => format!("({name} {})", self.part(&argument, true)),
                (name, None) => name.into(),
            },
            Exn if refutable => self.exception_pattern(),
            _ if self.chance(5) => "_".into(),
            _ => {
                let name = self.name("v");
                self.bind(&name, ty);
                name
            }
        }
    }

    fn part(&mut self, ty: &Type, refutable: bool) -> String {
        let refutable = refutable && self.chance(35);
        self.pattern(ty, refutable)
    }

    fn exception_pattern(&mut self) -> String {
        if !self.exceptions.is_empty() && self.chance(50) {
            let exception = self.pick(&self.exceptions.clone());
            return format!("({} {})", exception.text, self.part(&exception.ty, true));
        }
        match self.pick(&[self.overflow(), self.overflow(), "Div", "Subscript", "Stop", "Carry", "Carry"]) {
            "Carry" => format!("(Carry {})", self.part(&Int, true)),
            name => name.into(),
        }
    }
}
