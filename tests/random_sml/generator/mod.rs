//! Draws well-typed programs that end.
//!
//! They end because every loop and recursion counts down by text that no random part can touch, every throw spends
//! from a fixed allowance, and a function that is assigned to a cell sees no other function, so it cannot tie a knot.

mod control;
mod declarations;
mod loops;
mod numbers;
mod observe;
mod patterns;
mod values;

use std::rc::Rc;

use fastrand::Rng;

use crate::code::{Code, code, joined, text};
use crate::types::{Datatype, Type};

/// A type that takes more characters to write is built on no further.
const LONGEST_PART: usize = 40;
const PRELUDE: &str = include_str!("../prelude.sml");

/// A way to make an expression of a type within a size, if it applies there.
type Form = fn(&mut Generator, &Type, usize) -> Option<Code>;

/// An atomic expression that is in scope.
#[derive(Clone)]
struct Binding {
    text: String,
    ty: Type,
}

pub struct Generator {
    rng: Rng,
    /// The forms and their weights. Each file draws its own, so that some files are dense in what others lack.
    forms: Vec<(Form, u32)>,
    uses_callcc: bool,
    uses_lazy: bool,
    /// The percentage of numbers that lie at the edges of their type.
    edginess: u32,
    /// Types are drawn mostly from a few, so that variables find uses.
    favourite_types: Vec<Type>,
    scope: Vec<Binding>,
    /// Exceptions of the program's own, with what they carry.
    exceptions: Vec<Binding>,
    loop_depth: usize,
    names: usize,
}

/// A source file of `count` independent programs.
pub fn file(seed: u64, count: usize) -> Code {
    let mut generator = Generator::new(seed);
    let programs = (0..count).map(|_| generator.program().shrinking_to("")).collect();
    let prelude = PRELUDE.split_inclusive('\n').fold(Vec::<String>::new(), |mut declarations, line| {
        match declarations.last_mut().filter(|_| line.starts_with(' ')) {
            Some(last) => last.push_str(line),
            None => declarations.push(line.to_owned()),
        }
        declarations
    });
    let prelude = prelude.into_iter().map(|declaration| text(declaration).shrinking_to("")).collect();
    code("$$", [joined("", prelude, "", ""), joined("", programs, "", "")])
}

impl Generator {
    fn new(seed: u64) -> Generator {
        let mut rng = Rng::with_seed(seed);
        let all = [values::FORMS, numbers::FORMS, control::FORMS, loops::FORMS].concat();
        let forms = all.into_iter().map(|(form, weight)| (form, weight * [1, 4, 4, 12][rng.usize(..4)])).collect();
        Generator {
            forms,
            uses_callcc: rng.u32(..5) == 0,
            uses_lazy: rng.u32(..3) == 0,
            edginess: [0, 5, 15, 40][rng.usize(..4)],
            rng,
            favourite_types: Vec::new(),
            scope: Vec::new(),
            exceptions: Vec::new(),
            loop_depth: 0,
            names: 0,
        }
    }

    fn program(&mut self) -> Code {
        self.scope.clear();
        self.exceptions.clear();
        self.favourite_types = vec![Type::Int, Type::Int];
        let mut parts = vec![text("\nval () = jumps := 8\n").shrinking_to("")];
        let mostly_numeric = self.chance(30);
        if mostly_numeric {
            self.favourite_types.extend([Type::Int, Type::Int.inside(Type::Array), Type::Int.inside(Type::Ref)]);
        }
        for _ in 0..if mostly_numeric { 0 } else { self.rng.usize(2..6) } {
            let ty = if self.chance(25) { self.datatype(&mut parts) } else { self.new_type() };
            self.favourite_types.push(ty);
        }
        // At the top level variables are global; inside a function they are local.
        let at_top_level = self.chance(40);
        let mut steps: Vec<_> = (0..self.rng.usize(1..4)).map(|_| self.guarded_declaration(12)).collect();
        steps.push(self.reported_result());
        parts.push(if at_top_level {
            joined("", steps, "", "")
        } else {
            joined("val () = let\n", steps, "", "in () end\n")
        });
        joined("", parts, "", "")
    }

    /// Prints a hash of an expression's value, and of what it left in most of the variables.
    fn reported_result(&mut self) -> Code {
        let mut observed = Vec::new();
        for Binding { text: name, ty } in self.scope.clone() {
            if self.chance(60) {
                observed.push(code(format!("$ {name}"), [self.observer(&ty)]));
            }
        }
        let (ty, size) = (self.any_type(), self.rng.usize(6..32));
        observed.insert(0, code("$ $", [self.observer(&ty), self.expr(&ty, size)]));
        let guarded = observed.into_iter().map(|part| code("$ handle e => noteExn e; ", [part]).shrinking_to(""));
        joined("val () = (", guarded.collect(), "", "report ())\n").shrinking_to("")
    }

    fn expr(&mut self, ty: &Type, size: usize) -> Code {
        let total: u32 = self.forms.iter().map(|(_, weight)| weight).sum();
        let expr = loop {
            if size <= 1 {
                let variable = if self.chance(75) { self.variable(ty, 0) } else { None };
                break variable.unwrap_or_else(|| self.construct(ty, 0));
            }
            let mut ticket = self.rng.u32(..total);
            let drawn =
                self.forms.iter().find(|(_, weight)| ticket.checked_sub(*weight).map(|rest| ticket = rest).is_none());
            if let Some(expr) = drawn.map(|(form, _)| *form).and_then(|form| form(self, ty, size - 1)) {
                break expr;
            }
        };
        expr.shrinking_to(ty.simplest())
    }

    /// An expression that also sees some new variables.
    fn expr_with(&mut self, bindings: &[(&str, &Type)], ty: &Type, size: usize) -> Code {
        self.scoped(|g| {
            bindings.iter().for_each(|(name, ty)| g.bind(name, ty));
            g.expr(ty, size)
        })
    }

    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Generator) -> T) -> T {
        let (variables, exceptions) = (self.scope.len(), self.exceptions.len());
        let result = inside(self);
        self.scope.truncate(variables);
        self.exceptions.truncate(exceptions);
        result
    }

    fn bind(&mut self, text: &str, ty: &Type) {
        self.scope.push(Binding { text: text.to_owned(), ty: ty.clone() });
    }

    /// A variable whose type passes a test, more likely a recent one.
    fn find(&mut self, test: impl Fn(&Type) -> bool) -> Option<Binding> {
        let found: Vec<_> = self.scope.iter().filter(|binding| test(&binding.ty)).collect();
        let last = found.len().checked_sub(1)?;
        Some(found[self.rng.usize(..=last).max(self.rng.usize(..=last))].clone())
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn any_type(&mut self) -> Type {
        use Type::*;
        if self.chance(80) {
            self.favourite_types[self.rng.usize(..self.favourite_types.len())].clone()
        } else {
            self.pick(&[Int, Int, Bool, Bool, Unit, Word, Byte, Real, Real, Text, Exn])
        }
    }

    fn new_type(&mut self) -> Type {
        let part = self.any_type();
        if part.to_string().len() > LONGEST_PART {
            return part;
        }
        match self.rng.u32(..16) {
            0..=2 => {
                let width = if self.chance(10) { 9 } else { self.rng.usize(2..4) };
                Type::Tuple((0..width).map(|_| self.any_type()).collect())
            }
            3..=5 => Type::function(&self.any_type(), &part),
            6..=8 => part.inside(Type::Ref),
            9..=10 => part.inside(Type::Array),
            11 => part.inside(Type::List),
            12 => part.inside(Type::Optional),
            13 => part.inside(Type::Vector),
            _ if self.uses_lazy => part.inside(Type::Susp),
            _ => self.pick(&[Type::Real, Type::Word, Type::Byte]),
        }
    }

    fn datatype(&mut self, declarations: &mut Vec<Code>) -> Type {
        let mut constructors = Vec::new();
        for index in 0..self.rng.usize(1..5) {
            let width = self.rng.usize(..4);
            let fields = (0..width).map(|_| if index > 0 && self.chance(30) { Type::Itself } else { self.any_type() });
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
        Type::Data(data)
    }
}
