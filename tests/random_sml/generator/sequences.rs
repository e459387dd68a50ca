//! The Basis Library's functions of strings, lists, vectors and arrays. None gives a long result.

use super::{Form, Generator};
use crate::code::{Code, code};
use crate::types::Type::{self, *};

pub const FORMS: &[(Form, u32)] = &[(Generator::of_text, 8), (Generator::of_sequences, 12)];

/// A function's text and operands.
type Use = (&'static str, Vec<Type>);

impl Generator {
    fn one_of(&mut self, uses: &[Use], size: usize) -> Option<Code> {
        let (template, operands) = uses.get(self.rng.usize(..uses.len().max(1)))?;
        let parts: Vec<_> = operands.iter().map(|operand| self.expr(operand, size / operands.len())).collect();
        Some(code(format!("({template})"), parts))
    }

    fn of_text(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let step = Type::function(&Int, &Int);
        let uses = match ty {
            Text => vec![
                ("Int.toString $", vec![Int]),
                ("str (letter $)", vec![Int]),
                ("str (chr $)", vec![Int]),
                ("substring ($, $ mod 3, $ mod 4)", vec![Text, Int, Int]),
                ("String.extract ($, $ mod 3, NONE)", vec![Text, Int]),
                ("implode (rev (explode $))", vec![Text]),
                ("clip (concat (few $))", vec![Text.inside(List)]),
                ("clip (String.concatWith $ [$, $])", vec![Text, Text, Text]),
                ("String.map (letter o $ o ord) (clip $)", vec![step.clone(), Text]),
                ("CharVector.tabulate ($ mod 4, letter o $)", vec![Int, step]),
                ("clip (String.translate ($ o ord) (clip $))", vec![Type::function(&Int, &Text), Text]),
            ],
            Int if self.chance(20) => vec![
                ("case String.compare ($, $) of LESS => ~1 | EQUAL => 0 | GREATER => 1", vec![Text, Text]),
                ("CharVector.foldl (fn (c, n) => n + ord c) $ $", vec![Int, Text]),
                ("ord (String.sub (\"abcdefgh\", $))", vec![Int]),
            ],
            Bool if self.chance(20) => vec![("String.isPrefix $ $", vec![Text, Text])],
            _ => Vec::new(),
        };
        self.one_of(&uses, size)
    }

    fn of_sequences(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let uses = match ty {
            List(t) => vec![
                ("few $ @ few $", vec![ty.clone(), ty.clone()]),
                ("rev $", vec![ty.clone()]),
                ("List.tabulate ($ mod 4, $)", vec![Int, Type::function(&Int, t)]),
                ("Vector.foldr (op ::) [] $", vec![t.inside(Vector)]),
                ("List.mapPartial $ (few $)", vec![Type::function(t, &t.inside(Optional)), ty.clone()]),
            ],
            Vector(t) => vec![
                ("Vector.update ($, $ mod 3, $)", vec![ty.clone(), Int, (**t).clone()]),
                ("Vector.mapi $ $", vec![Type::function(&Tuple(vec![Int, (**t).clone()]), t), ty.clone()]),
                ("VectorSlice.vector (VectorSlice.slice ($, $ mod 3, NONE))", vec![ty.clone(), Int]),
                ("Vector.concat [Vector.fromList (few $), Vector.fromList [$]]", vec![t.inside(List), (**t).clone()]),
            ],
            Optional(t) => vec![
                ("List.find $ (few $)", vec![Type::function(t, &Bool), t.inside(List)]),
                ("Vector.find $ $", vec![Type::function(t, &Bool), t.inside(Vector)]),
                ("Option.map $ $", vec![Type::function(&Int, t), Int.inside(Optional)]),
            ],
            // Code that is stored could tie a knot.
            Unit => match self.find(|array| matches!(array, Array(t) if !t.carries_code()))?.ty {
                ref array @ Array(ref t) => vec![
                    ("Array.modify $ $", vec![Type::function(t, t), array.clone()]),
                    ("Array.copy {src = $, dst = $, di = $ mod 2}", vec![array.clone(), array.clone(), Int]),
                    ("Array.copyVec {src = $, dst = $, di = $ mod 2}", vec![t.inside(Vector), array.clone(), Int]),
                ],
                _ => unreachable!("only arrays were looked for"),
            },
            _ => Vec::new(),
        };
        self.one_of(&uses, size)
    }
}
