//! Loops: counted, over data, and through higher-order functions.

use super::numbers::numeral;
use super::{Form, Generator};
use crate::code::{Code, code, text};
use crate::types::Type::{self, *};

pub const FORMS: &[(Form, u32)] = &[
    (|g, ty, size| g.looping(ty, size, Generator::counted), 5),
    (|g, ty, size| g.looping(ty, size, Generator::over_array), 4),
    (|g, ty, size| g.looping(ty, size, Generator::while_loop), 2),
    (|g, ty, size| g.looping(ty, size, Generator::higher_order), 4),
];

const DEEPEST: usize = 2;

impl Generator {
    pub(super) fn looping(&mut self, ty: &Type, size: usize, form: Form) -> Option<Code> {
        if self.loop_depth >= DEEPEST || size < 4 {
            return None;
        }
        self.loop_depth += 1;
        let result = form(self, ty, size);
        self.loop_depth -= 1;
        result
    }

    /// A few steps up or down, which may end at an edge of the integers or by falling over it.
    fn counted(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let [f, i, x, last] = ["loop", "i", "x", "n"].map(|stem| self.name(stem));
        let (tests, forward, back) =
            if self.chance(60) { (["<", "<=", "<>"], "+", "-") } else { ([">", ">=", "<>"], "-", "+") };
        let test = self.pick(&tests);
        let step = if test == "<>" { 1 } else { self.pick(&[1, 1, 2, 3]) };
        let end = if self.chance(50) { text(numeral(self.integer())) } else { self.expr(&Int, size / 4) };
        let (body, initial) =
            (self.expr_with(&[(&last, &Int), (&i, &Int), (&x, ty)], ty, size * 2 / 3), self.expr(ty, size / 4));
        let turn = if self.chance(70) {
            format!("{f} ({i} {forward} {step}, $)")
        } else {
            format!("let val {x} = {f} ({i} {forward} {step}, {x}) in $ end")
        };
        let template = format!(
            "(let val {last} : int = $ fun {f} ({i}, {x} : {ty}) : {ty} = if {i} {test} {last} then {turn} else {x} \
             in {f} ({last} {back} {}, $) end)",
            self.rng.u32(..5)
        );
        Some(code(template, [end, body, initial]))
    }

    /// Walks an array by index, sometimes one step too far or by another array's length.
    fn over_array(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let [f, a, i, x, item] = ["loop", "a", "i", "x", "e"].map(|stem| self.name(stem));
        let known = self.find(|array| matches!(array, Array(_))).map(|binding| binding.ty);
        let array = known.unwrap_or_else(|| self.any_type().inside(Array));
        let Array(element) = &array else { return None };
        let other = self.find(|other| matches!(other, Array(_))).filter(|_| self.chance(20));
        let length = format!("Array.length {}", other.map_or(a.clone(), |other| other.text));
        let (first, test, next) = self.pick(&[
            ("0", "@ < #", "+ 1"),
            ("0", "@ < #", "+ 1"),
            ("1", "# > @", "+ 2"),
            ("0", "@ <= #", "+ 1"),
            ("0", "@ <= # - 1", "+ 1"),
            ("0", "@ <> #", "+ 1"),
            ("# - 1", "@ >= 0", "- 1"),
            ("#", "@ > 0", "- 1"),
        ]);
        let [first, test] = [first, test].map(|part| part.replace('#', &length).replace('@', &i));
        let offset = self.pick(&["", "", "", "", "", " + 1", " - 1", " div 2"]);
        let seen = [(a.as_str(), &array), (&i, &Int), (&item, element), (&x, ty)];
        let parts = [self.expr(&array, size / 4), self.expr_with(&seen, ty, size * 2 / 3), self.expr(ty, size / 4)];
        let template = format!(
            "(let val {a} : {array} = $ fun {f} {i} ({x} : {ty}) : {ty} = if {test} then \
             let val {item} = Array.sub ({a}, {i}{offset}) in {f} ({i} {next}) $ end else {x} in {f} ({first}) $ end)"
        );
        Some(code(template, parts))
    }

    fn while_loop(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let (i, cell, turns) = (self.name("i"), self.name("r"), self.rng.u32(1..5));
        let initial = self.expr(ty, size / 4);
        self.scoped(|g| {
            g.bind(&format!("(!{i})"), &Int);
            g.bind(&cell, &ty.inside(Ref));
            let go_on = if g.chance(30) { g.condition(size / 4) } else { text("true") };
            let handler = g.pick(&["", " handle e => noteExn e"]);
            let template = format!(
                "(let val {i} = ref 0 val {cell} : {ty} ref = ref $ in \
                 while !{i} < {turns} andalso $ do ({i} := !{i} + 1; ($; ${handler})); !{cell} end)"
            );
            let store = g.store(&Unit, size / 2)?.shrinking_to("()");
            Some(code(template, [initial, go_on, store, g.statement(size / 3)]))
        })
    }

    fn higher_order(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let item = self.any_type();
        let to = |from: &Type, to: &Type| Type::function(from, to);
        let step = to(&Tuple(vec![item.clone(), ty.clone()]), ty);
        let mut uses = vec![
            ("foldl $ $ (few $)", vec![step.clone(), ty.clone(), item.inside(List)]),
            ("foldr $ $ (few $)", vec![step.clone(), ty.clone(), item.inside(List)]),
            ("Array.foldl $ $ $", vec![step.clone(), ty.clone(), item.inside(Array)]),
            ("Vector.foldr $ $ $", vec![step, ty.clone(), item.inside(Vector)]),
            ("twice $ $", vec![to(ty, ty), ty.clone()]),
            ("($ o $) $", vec![to(&item, ty), to(&Int, &item), Int]),
        ];
        let particular = match ty {
            Unit => {
                vec![("for (0, 3, $)", vec![to(&Int, ty)]), ("app $ (few $)", vec![to(&item, ty), item.inside(List)])]
            }
            Bool => vec![("List.exists $ (few $)", vec![to(&item, ty), item.inside(List)])],
            List(t) => vec![
                ("map $ (few $)", vec![to(&item, t), item.inside(List)]),
                ("List.filter $ (few $)", vec![to(t, &Bool), ty.clone()]),
            ],
            Vector(t) => vec![
                ("Vector.map $ $", vec![to(&item, t), item.inside(Vector)]),
                ("Array.vector $", vec![t.inside(Array)]),
            ],
            _ => Vec::new(),
        };
        if !particular.is_empty() && self.chance(60) {
            uses = particular;
        }
        let (template, operands) = self.pick(&uses);
        let share = |operand: &Type| if matches!(operand, Function(..)) { size / 2 } else { size / 4 };
        Some(code(format!("({template})"), operands.iter().map(|t| self.expr(t, share(t))).collect::<Vec<_>>()))
    }
}
