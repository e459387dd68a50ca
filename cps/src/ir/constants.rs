//! Static objects.

use super::*;

impl Program {
    /// The static object with these contents, shared by all who ask for them.
    pub(crate) fn constant(&mut self, contents: Contents) -> Atom {
        if let Some(&known) = self.interned.get(&contents) {
            return Atom::Static(known);
        }
        let object = self.new_static(contents.clone());
        self.interned.insert(contents, object);
        Atom::Static(object)
    }

    pub(crate) fn bytes(&mut self, bytes: &[u8]) -> Atom {
        self.constant(Contents::Bytes(bytes.into()))
    }

    /// A static object with an identity of its own.
    pub(crate) fn new_static(&mut self, contents: Contents) -> Static {
        self.statics.push(StaticObject { linkage: Linkage::Local, contents })
    }

    /// The static object that the operation would make, if its arguments are constants and it has no identity.
    pub(crate) fn construct_statically(&mut self, op: Op, args: &[Atom]) -> Option<Atom> {
        if !args.iter().all(|arg| arg.is_constant()) {
            return None;
        }
        match op {
            Op::Alloc(layout) if !self.layouts[layout].has_identity() => {
                Some(self.constant(Contents::Record(layout, args.to_vec())))
            }
            Op::Closure(function) => Some(self.constant(Contents::Closure(function, args.to_vec()))),
            Op::Ready => Some(match args[0] {
                Atom::Int(_) => self.ready_constant(Ty::Int, args),
                Atom::Real(_) => self.ready_constant(Ty::Real, args),
                Atom::Real32(_) => self.ready_constant(Ty::Real32, args),
                pointer => pointer,
            }),
            _ => None,
        }
    }

    fn ready_constant(&mut self, ty: Ty, args: &[Atom]) -> Atom {
        let layout = self.evaluated_layout(ty);
        self.constant(Contents::Record(layout, args.to_vec()))
    }

    /// What a thunk becomes when it returns a value of the type.
    pub(crate) fn evaluated_layout(&mut self, ty: Ty) -> Layout {
        *self.evaluated.entry(ty).or_insert_with(|| {
            let record = LayoutDef::record("evaluated", Tys::from_slice(&[ty]));
            let pointer = LayoutDef { kind: ObjectKind::Evaluated, mutable: true, ..record.clone() };
            self.layouts.push(if ty == Ty::Ptr { pointer } else { record })
        })
    }

    /// Changes a static object in place. If it is shared, it is found by its new contents from now on.
    pub(crate) fn rewrite_static(&mut self, id: Static, contents: Contents) {
        let before = std::mem::replace(&mut self.statics[id].contents, contents.clone());
        if self.interned.get(&before) == Some(&id) {
            self.interned.remove(&before);
            self.interned.insert(contents, id);
        }
    }

    pub(crate) fn forget_constants(&mut self) {
        self.interned.clear();
    }
}
