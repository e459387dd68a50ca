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
            _ => None,
        }
    }

    /// Changes static objects in place, and keeps the shared ones findable by their new contents.
    pub(crate) fn rewrite_statics(&mut self, mut change: impl FnMut(Static, &mut Contents)) {
        for (id, object) in self.statics.iter_mut() {
            let before = object.contents.clone();
            change(id, &mut object.contents);
            if before != object.contents && self.interned.get(&before) == Some(&id) {
                self.interned.remove(&before);
                self.interned.entry(object.contents.clone()).or_insert(id);
            }
        }
    }

    pub(crate) fn forget_constants(&mut self) {
        self.interned.clear();
    }
}
