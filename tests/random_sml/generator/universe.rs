//! The types that a program works with.

use std::rc::Rc;

use super::Generator;
use crate::code::{Code, text};
use crate::types::Datatype;
use crate::types::Type::{self, *};

/// A type that takes more characters to write is built on no further.
const LONGEST_PART: usize = 40;

impl Generator {
    pub(super) fn add_favourite_type(&mut self, declarations: &mut Vec<Code>) {
        let ty = if self.chance(30) { self.datatype(declarations) } else { self.new_type() };
        self.favourite_types.push(ty);
    }

    /// Whether the file's features include a basic type.
    pub(super) fn offers(&self, ty: &Type) -> bool {
        match ty {
            Word | Short => self.features.unportable,
            Real => self.features.reals,
            _ => true,
        }
    }

    pub(super) fn basic_type(&mut self, choices: &[Type]) -> Type {
        Some(self.pick(choices)).filter(|ty| self.offers(ty)).unwrap_or(Int)
    }

    /// A type whose values are not all plain numbers.
    pub(super) fn structured_type(&mut self) -> Type {
        match self.any_type() {
            ty @ (Tuple(_) | List(_) | Optional(_) | Data(_)) => ty,
            part => match self.rng.u32(..5) {
                0 => Tuple(vec![Int, part, Int, Bool]),
                1 | 2 => part.inside(List),
                _ => part.inside(Optional),
            },
        }
    }

    pub(super) fn any_type(&mut self) -> Type {
        if self.chance(80) {
            self.favourite_types[self.rng.usize(..self.favourite_types.len())].clone()
        } else {
            self.basic_type(&[Int, Int, Bool, Bool, Unit, Word, Byte, Short, Short, Real, Real, Text, Exn])
        }
    }

    fn new_type(&mut self) -> Type {
        let part = self.any_type();
        if part.to_string().len() > LONGEST_PART {
            return part;
        }
        match self.rng.u32(..16) {
            0..=2 => {
                let width = self.pick(&[2, 2, 3, 3, 4, 4, 5, 6, 9]);
                Tuple((0..width).map(|_| self.any_type()).collect())
            }
            3..=5 => Type::function(&self.any_type(), &part),
            6..=8 => part.inside(Ref),
            9..=10 => part.inside(Array),
            11 => part.inside(List),
            12 => part.inside(Optional),
            13 => part.inside(Vector),
            _ if self.features.lazy => part.inside(Susp),
            _ => self.basic_type(&[Real, Word, Byte, Short]),
        }
    }

    fn datatype(&mut self, declarations: &mut Vec<Code>) -> Type {
        let mut constructors = Vec::new();
        for index in 0..self.rng.usize(1..6) {
            let width = self.pick(&[0, 0, 0, 1, 1, 2, 2, 3, 4, 5]);
            let fields = (0..width).map(|_| if index > 0 && self.chance(30) { Itself } else { self.any_type() });
            let fields = fields.collect();
            constructors.push((self.name("C"), fields));
        }
        let data = Rc::new(Datatype { name: self.name("t"), constructors });
        let arms = (0..data.constructors.len()).map(|index| match data.constructor(index) {
            (name, Some(argument)) => format!("{name} of {argument}"),
            (name, None) => name.to_owned(),
        });
        let declaration = format!("datatype {} = {}\n", data.name, arms.collect::<Vec<_>>().join(" | "));
        declarations.extend([text(declaration).shrinking_to(""), self.datatype_observer(&data).shrinking_to("")]);
        Data(data)
    }
}
