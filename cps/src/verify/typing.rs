//! The types of atoms, static objects and entry code. `operations` and `transfers` have those of the rest.

use super::fault::{Checked, ensure};
use crate::ir::{
    Atom, Contents, Field, Func, Function, Layout, LayoutDef, ObjectKind, Program, Role, Signature, Stage, Ty,
};
use crate::text;
use std::ops::RangeBounds;

pub struct Typing<'a> {
    pub program: &'a Program,
    pub function: &'a Function,
}

impl Typing<'_> {
    /// An immediate or a blank belongs to many types, and so has none of its own.
    pub fn type_of(&self, atom: Atom) -> Option<Ty> {
        match atom {
            Atom::Var(var) => Some(self.function.vars[var]),
            Atom::Int(_) => Some(Ty::Int),
            Atom::Real(_) => Some(Ty::Real),
            Atom::Real32(_) => Some(Ty::Real32),
            Atom::Static(object) => Some(self.program.statics[object].contents.ty(&self.program.types)),
            Atom::Code(function) => match self.program.functions[function].role {
                Role::Entry(layout) => Some(Ty::Code(layout)),
                Role::Ordinary | Role::TopLevel => None,
            },
            Atom::Site(_) => Some(Ty::Site),
            Atom::Immediate(_) | Atom::Blank => None,
        }
    }

    pub fn has_type(&self, atom: Atom, wanted: Ty) -> bool {
        match atom {
            Atom::Blank => Atom::blank(wanted) == Atom::Blank,
            Atom::Immediate(number) => self.program.types.immediates(wanted).binary_search(&number).is_ok(),
            _ => self.type_of(atom).is_some_and(|found| self.program.types.is_subtype(found, wanted)),
        }
    }

    pub fn misplaced(&self, atom: Atom, wanted: &str) -> String {
        let found = self.type_of(atom).map_or(String::new(), |ty| format!(" of type {}", text::ty(self.program, ty)));
        format!("{}{found} where {wanted} belongs", text::atom(self.program, atom))
    }

    pub fn expect(&self, atom: Atom, wanted: Ty) -> Checked {
        if self.has_type(atom, wanted) { Ok(()) } else { Err(self.misplaced(atom, &text::ty(self.program, wanted))) }
    }

    pub fn expect_all(&self, atoms: &[Atom], wanted: &[Ty]) -> Checked {
        if atoms.len() != wanted.len() {
            return Err(format!("{} values where {} belong", atoms.len(), wanted.len()));
        }
        atoms.iter().zip(wanted).try_for_each(|(&atom, &ty)| self.expect(atom, ty))
    }

    pub fn expect_subtypes(&self, found: &[Ty], wanted: &[Ty]) -> Checked {
        if self.program.types.are_subtypes(found, wanted) {
            return Ok(());
        }
        Err(format!("{} where {} belongs", text::tys(self.program, found), text::tys(self.program, wanted)))
    }

    pub fn during(&self, stages: impl RangeBounds<Stage>) -> Checked {
        ensure(stages.contains(&self.program.stage), "an operation of another stage")
    }

    /// The layout, which must be that of a sequence or must not be.
    pub fn layout(&self, layout: Layout, is_sequence: bool) -> Checked<&LayoutDef> {
        let definition = &self.program.types.layouts[layout];
        ensure((definition.kind == ObjectKind::Sequence) == is_sequence, "a record and a sequence are confused")?;
        Ok(definition)
    }

    /// The type of the field, of an object that may have the field's layout.
    pub fn field(&self, field: Field, object: Atom, is_sequence: bool) -> Checked<Ty> {
        let layout = self.layout(field.layout, is_sequence)?;
        self.expect(object, self.program.types.of_layout(field.layout))?;
        let ty = layout.fields.get(field.index as usize);
        ty.copied().ok_or_else(|| format!("{} has no field {}", layout.name, field.index))
    }

    /// Whether the function, with its first `held` arguments given, can be called by the signature.
    pub fn implements(&self, function: Func, held: usize, signature: Signature) -> Checked {
        let (function, signature) = (&self.program.functions[function], &self.program.types.signatures[signature]);
        let params = function.param_types();
        self.expect_subtypes(&signature.params, params.get(held..).ok_or("a closure holds too many arguments")?)?;
        self.expect_subtypes(&function.results, &signature.results)
    }

    pub fn closure(&self, signature: Signature, function: Func, held: &[Atom]) -> Checked {
        self.during(..Stage::Closed)?;
        self.implements(function, held.len(), signature)?;
        self.expect_all(held, &self.program.functions[function].param_types()[..held.len()])
    }

    pub fn contents(&self, contents: &Contents) -> Checked {
        ensure(contents.atoms().iter().all(|atom| atom.is_constant()), "a variable")?;
        match contents {
            Contents::Record(layout, fields) => {
                let layout = self.layout(*layout, false)?;
                ensure(layout.kind != ObjectKind::Thunk, "a thunk")?;
                self.expect_all(fields, &layout.fields)
            }
            Contents::Sequence(layout, atoms) => {
                let fields = &self.layout(*layout, true)?.fields;
                atoms.chunks(fields.len().max(1)).try_for_each(|element| self.expect_all(element, fields))
            }
            Contents::Closure(signature, function, held) => self.closure(*signature, *function, held),
            Contents::Bytes(_) | Contents::Imported(_) => Ok(()),
        }
    }

    /// Entry code takes and gives what the callers of its layout's type pass and expect.
    pub fn role(&self) -> Checked {
        let Role::Entry(layout) = self.function.role else { return Ok(()) };
        let types = &self.program.types;
        ensure(types.layouts[layout].fields.first() == Some(&Ty::Code(layout)), "an object without its code")?;
        let own = types.of_layout(layout);
        let (given, results) = match own {
            Ty::Closure(signature) => {
                (&types.signatures[signature].params[..], &types.signatures[signature].results[..])
            }
            Ty::Lazy(lazy) => (&[][..], std::slice::from_ref(&types.lazies[lazy].value)),
            _ => return Err("entry code for what is neither a closure nor a thunk".into()),
        };
        self.expect_subtypes(&[&[own], given].concat(), &self.function.param_types())?;
        self.expect_subtypes(&self.function.results, results)
    }
}
