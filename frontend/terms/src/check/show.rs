//! Types as text and as syntax.

use super::tables::Tables;
use crate::limits;
use crate::syntax::{Binder, TypeExpr};
use crate::types::{Head, Shape, Ty};
use rustc_hash::FxHashMap;

/// Names variables `a`, `b`, … in the order met, alike in all the types that it shows.
pub struct Namer<'a> {
    tables: &'a Tables,
    names: FxHashMap<Ty, usize>,
    /// The nodes shown of one type, after which comes `…`.
    most: u32,
    left: u32,
    text: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Anywhere,
    BeforeArrow,
    Argument,
}

impl<'a> Namer<'a> {
    pub fn new(tables: &'a Tables, most: u32) -> Self {
        Namer { tables, names: FxHashMap::default(), most, left: 0, text: String::new() }
    }

    pub fn show(&mut self, ty: Ty) -> String {
        self.left = self.most;
        self.write(ty, Position::Anywhere);
        std::mem::take(&mut self.text)
    }

    fn write(&mut self, ty: Ty, position: Position) {
        let Some(left) = self.left.checked_sub(1) else { return self.text.push('…') };
        self.left = left;
        let Shape::Applied(head, arguments) = self.tables.types.shape(ty) else { return self.variable(ty) };
        let parenthesised = match head {
            Head::Pair => true,
            Head::Function => position != Position::Anywhere,
            _ => position == Position::Argument && !arguments.is_empty(),
        };
        self.text.extend(parenthesised.then_some('('));
        let (between, first) = match head {
            Head::Pair => (", ", Position::Anywhere),
            _ => (" -> ", Position::BeforeArrow),
        };
        match self.tables.name_of(*head) {
            Some(name) => {
                self.text.push_str(name);
                for &argument in arguments {
                    self.text.push(' ');
                    self.write(argument, Position::Argument);
                }
            }
            None => {
                self.write(arguments[0], first);
                self.text.push_str(between);
                self.write(arguments[1], Position::Anywhere);
            }
        }
        self.text.extend(parenthesised.then_some(')'));
    }

    fn variable(&mut self, ty: Ty) {
        let next = self.names.len();
        let number = *self.names.entry(self.tables.types.find(ty)).or_insert(next);
        self.text.push((b'a' + (number % 26) as u8).into());
        if number >= 26 {
            self.text += &(number / 26).to_string();
        }
    }
}

impl Tables {
    /// A type as syntax, with what `variable` gives for each of its variables. Nothing if it is past the limit.
    pub fn written(&self, ty: Ty, mut variable: impl FnMut(Ty) -> TypeExpr) -> Option<TypeExpr> {
        self.written_within(ty, &mut variable, &mut { limits::TYPE_SIZE })
    }

    fn written_within(&self, ty: Ty, variable: &mut impl FnMut(Ty) -> TypeExpr, nodes: &mut u32) -> Option<TypeExpr> {
        *nodes = nodes.checked_sub(1)?;
        let Shape::Applied(head, arguments) = self.types.shape(ty) else { return Some(variable(self.types.find(ty))) };
        let mut parts = arguments.iter().map(|&argument| self.written_within(argument, variable, nodes));
        Some(match self.name_of(*head) {
            Some(name) => TypeExpr::Named(Binder::new(name), parts.collect::<Option<_>>()?),
            None if *head == Head::Pair => TypeExpr::Pair(parts.next()??.into(), parts.next()??.into()),
            None => TypeExpr::Function(parts.next()??.into(), parts.next()??.into()),
        })
    }

    fn name_of(&self, head: Head) -> Option<&str> {
        Some(match head {
            Head::Function | Head::Pair => return None,
            Head::Data(id) => &self.datatypes.all[id].name.name,
            Head::Unit => "unit",
            Head::Int => "int",
            Head::Bool => "bool",
            Head::Packet => "exn",
            Head::Lazy => "Lazy",
            Head::Computation => "M",
            Head::Location => "R",
            Head::Continuation => "K",
            Head::Bytes => "Bytes",
            Head::Ref => "Ref",
            Head::Exn => "Exn",
            Head::Site => "Site",
        })
    }

    /// A type as an annotation would have it, in full unless that is huge.
    pub fn show(&self, ty: Ty) -> String {
        self.namer().show(ty)
    }

    pub fn namer(&self) -> Namer<'_> {
        Namer::new(self, limits::TYPE_SIZE)
    }
}
