//! Functions that fold a value into the hash that a program prints.

use std::rc::Rc;

use super::Generator;
use crate::code::{Code, code, joined, text};
use crate::types::Datatype;
use crate::types::Type::{self, *};

impl Generator {
    pub(super) fn observer(&mut self, ty: &Type) -> Code {
        self.observer_within(ty, None)
    }

    /// `within` is the datatype whose own observer is being written, where `depth` is in scope.
    fn observer_within(&mut self, ty: &Type, within: Option<&Datatype>) -> Code {
        let mut of = |template: &str, part: &Type| code(template, [self.observer_within(part, within)]);
        let observer = match ty {
            Unit => text("ignore"),
            Bool => text("(fn b => note (if b then 1 else 0))"),
            Int => text("note"),
            Word => text("(note o Word.toIntX)"),
            Short => text("(note o Int32.toInt)"),
            Byte => text("(note o Word8.toInt)"),
            Real => text("noteReal"),
            Text => text("noteText"),
            Exn => text("noteExn"),
            Abstract => text("X.observe"),
            Tuple(fields) => {
                let names: Vec<_> = (0..fields.len()).map(|index| format!("p{index}")).collect();
                let parts = fields.iter().zip(&names).map(|(field, name)| of(&format!("$ {name}"), field)).collect();
                joined(&format!("(fn ({}) => (", names.join(", ")), parts, "; ", "))")
            }
            List(t) => of("(app $ o few)", t),
            Optional(t) => of("(fn SOME x => $ x | NONE => note 0)", t),
            Ref(t) => of("(fn r => $ (!r))", t),
            Array(t) => of("(Array.app $)", t),
            Vector(t) => of("(Vector.app $)", t),
            Susp(t) => of("(fn s => $ (Lazy.force s))", t),
            Function(from, to) => code("(fn f => $ (f $))", [self.observer_within(to, within), self.expr(from, 0)]),
            Data(data) if within == Some(data) => text(format!("(note_{} (depth - 1))", data.name)),
            Data(data) => text(format!("(note_{} 3)", data.name)),
            Cont(_) | Itself => unreachable!("no value of this type is observed"),
        };
        observer.shrinking_to(format!("(fn _ : {ty} => ())"))
    }

    pub(super) fn datatype_observer(&mut self, data: &Rc<Datatype>) -> Code {
        let arms = (0..data.constructors.len()).map(|index| match data.constructor(index) {
            (name, Some(argument)) => {
                code(format!("{name} x => (note {index}; $ x)"), [self.observer_within(&argument, Some(data))])
            }
            (name, None) => text(format!("{name} => note {index}")),
        });
        joined(&format!("fun note_{} 0 _ = () | note_{0} depth t = case t of ", data.name), arms.collect(), " | ", "\n")
    }
}
