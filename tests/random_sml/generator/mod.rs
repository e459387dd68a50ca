//! Draws well-typed programs that end.
//!
//! They end because every loop and recursion counts down by text that no random part can touch, every throw spends
//! from a fixed allowance, and a function that is assigned to a cell sees no other function, so it cannot tie a knot.

mod continuations;
mod control;
mod declarations;
mod loops;
mod modules;
mod numbers;
mod observe;
mod patterns;
mod rounding;
mod sequences;
mod sharing;
mod universe;
mod values;

use fastrand::Rng;

use crate::code::{Code, code, joined, text};
use crate::features::Features;
use crate::types::Type;

/// Programs share a file, and so the cost of a process and of compiling the parts of the Basis that they use.
pub const PROGRAMS_IN_A_FILE: usize = 10;
/// The last of every so many seeds draws a function that is too large to be compiled in one piece.
pub const HUGE_ONE_IN: u64 = 200;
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
    features: Features,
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

/// Independent programs, each of which prints one line. They need the declarations of `hash.sml` or `peer.sml`.
pub struct File {
    pub features: Features,
    pub code: Code,
}

pub fn file(seed: u64, count: usize) -> File {
    let mut generator = Generator::new(seed);
    let is_huge = |index| index == 0 && seed % HUGE_ONE_IN == HUGE_ONE_IN - 1;
    let programs = (0..count).map(|index| generator.program(is_huge(index)).shrinking_to("")).collect();
    let prelude = PRELUDE.split_inclusive('\n').fold(Vec::<String>::new(), |mut declarations, line| {
        match declarations.last_mut().filter(|_| line.starts_with(' ')) {
            Some(last) => last.push_str(line),
            None => declarations.push(line.to_owned()),
        }
        declarations
    });
    let prelude = prelude.into_iter().map(|declaration| text(declaration).shrinking_to("")).collect();
    File { features: generator.features, code: code("$$", [joined("", prelude, "", ""), joined("", programs, "", "")]) }
}

impl Generator {
    fn new(seed: u64) -> Generator {
        let mut rng = Rng::with_seed(seed);
        let features = Features::draw(&mut rng);
        let core = [values::FORMS, numbers::FORMS, control::FORMS, loops::FORMS, sharing::FORMS];
        let all = [core.concat(), [sequences::FORMS, continuations::FORMS, rounding::FORMS].concat()].concat();
        let forms = all.into_iter().map(|(form, weight)| (form, weight * [1, 4, 4, 12][rng.usize(..4)])).collect();
        Generator {
            forms,
            features,
            edginess: if features.unportable { [0, 5, 15, 15, 40, 40][rng.usize(..6)] } else { 0 },
            rng,
            favourite_types: Vec::new(),
            scope: Vec::new(),
            exceptions: Vec::new(),
            loop_depth: 0,
            names: 0,
        }
    }

    fn program(&mut self, is_huge: bool) -> Code {
        self.scope.clear();
        self.exceptions.clear();
        self.favourite_types = vec![Type::Int, Type::Int];
        let mut parts = vec![text("\nval () = jumps := 8\n").shrinking_to("")];
        if self.features.rounding_modes {
            parts.push(text("val () = IEEEReal.setRoundingMode IEEEReal.TO_NEAREST\n").shrinking_to(""));
            self.favourite_types.push(Type::Real);
        }
        let mostly_numeric = self.chance(30);
        if mostly_numeric {
            self.favourite_types.extend([Type::Int, Type::Int.inside(Type::Array), Type::Int.inside(Type::Ref)]);
        }
        for _ in 0..if mostly_numeric { 0 } else { self.rng.usize(2..6) } {
            self.add_favourite_type(&mut parts);
        }
        if self.chance(12) {
            parts.push(self.functor_and_applications());
        }
        // At the top level variables are global. Inside a function they are local, and the code runs on several inputs.
        if !is_huge && self.chance(35) {
            parts.push(self.steps(1));
        } else {
            let (input, inputs) = (self.name("n"), [(); 3].map(|()| self.literal(&Type::Int)));
            self.bind(&input, &Type::Int);
            let template = format!("val () = app (fn {input} : int => let\n$in () end) $\n");
            parts.push(code(
                template,
                [self.steps(if is_huge { 400 } else { 1 }), joined("[", inputs.into(), ", ", "]")],
            ));
        }
        joined("", parts, "", "val () = report ()\n")
    }

    fn steps(&mut self, results: usize) -> Code {
        let mut steps: Vec<_> = (0..self.rng.usize(1..4)).map(|_| self.guarded_declaration(12)).collect();
        steps.extend((0..results).map(|_| self.noted_result()));
        joined("", steps, "", "")
    }

    /// Notes an expression's value, and what it left in most of the variables.
    fn noted_result(&mut self) -> Code {
        let mut observed = Vec::new();
        for Binding { text: name, ty } in self.scope.clone() {
            if self.chance(60) {
                observed.push(code(format!("$ {name}"), [self.observer(&ty)]));
            }
        }
        let (ty, size) = (self.any_type(), self.rng.usize(6..32));
        observed.insert(0, code("$ $", [self.observer(&ty), self.expr(&ty, size)]));
        let guarded = observed.into_iter().map(|part| code("$ handle e => noteExn e; ", [part]).shrinking_to(""));
        joined("val () = (", guarded.collect(), "", "())\n").shrinking_to("")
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
}
