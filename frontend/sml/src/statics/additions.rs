//! What the libraries have gained since the first release, which must not change the meaning of an older program.
//!
//! An addition can hide an earlier binding in two ways: by `open` of a structure that has grown, and by an ML Basis
//! file that lists a library after the program's own files. If that happens, the session tries the program again
//! without the additions, and keeps that reading if it is accepted.

use super::Elaborator;
use super::env::{Entry, Env};
use super::library::Additions;
use crate::options::DefaultTypes;

enum Added {
    Only(&'static [&'static str]),
    AllBut(&'static [&'static str]),
}

const ALL: Added = Added::AllBut(&[]);

#[rustfmt::skip]
const FIRST_UNSAFE: &[&str] =
    &["Unsafe", "Array", "Vector", "CharArray", "CharVector", "Word8Array", "Word8Vector", "Real64Array"];

/// By the start of the name of the file that declares or specifies them.
const ADDED: &[(&str, Added)] = &[
    ("$(SML_LIB)/", Added::AllBut(&["SMLofNJ", "Unsafe", "Array"])),
    ("basis/extensions/control.sml", ALL),
    ("basis/extensions/poly-ml.sml", ALL),
    ("basis/extensions/smlofnj.sml", Added::Only(&["exportFn"])),
    ("basis/extensions/unsafe.sml", Added::AllBut(FIRST_UNSAFE)),
    ("basis/integer/odd-", Added::Only(&["Int1", "Word1"])),
    ("basis/internal/creatable-array.sml", Added::Only(&["create"])),
    ("basis/posix/", Added::AllBut(&["Posix", "Process", "exit"])),
    ("basis/sequence/mono/wide-", ALL),
    ("basis/socket/", ALL),
    ("basis/text/wide-", ALL),
];

impl Elaborator {
    /// Whether an entry is an addition, in a text that the first release might have read.
    fn is_addition(&self, entry: &Entry) -> bool {
        let Some(span) = entry.span.filter(|span| !self.place.in_library && self.library.owns(span.file)) else {
            return false;
        };
        let (file, name) = (&self.sources.file(span.file).name, &self.symbols[entry.name]);
        !self.options.as_mlton
            && self.options.default_types == DefaultTypes::default()
            && ADDED.iter().find(|added| file.starts_with(added.0)).is_some_and(|added| match added.1 {
                Added::Only(names) => names.contains(&name),
                Added::AllBut(names) => !names.contains(&name),
            })
    }

    pub(super) fn withholds(&self, entry: &Entry) -> bool {
        self.library.additions == Additions::Withheld && self.is_addition(entry)
    }

    /// Notes that an entry is about to take the place of whatever its name means.
    pub(super) fn note_hiding(&mut self, entry: &Entry) {
        let is_bound = || match self.scope.get(entry.key()) {
            Some(hidden) => hidden.span != entry.span,
            // `Posix.IO` is the one addition that differs from the Basis Library's structure of its name.
            None => &self.symbols[entry.name] == "IO",
        };
        if self.library.additions == Additions::Seen && is_bound() && self.is_addition(entry) {
            self.library.additions = Additions::Hiding;
        }
    }

    /// Brings the members of a structure or a library into scope.
    pub fn open(&mut self, env: &Env) {
        if self.library.additions == Additions::Withheld && !env.erroneous {
            let older: Env = env.entries().iter().filter(|entry| !self.withholds(entry)).cloned().collect();
            return self.scope.open(&older);
        }
        if !self.options.as_mlton {
            env.entries().iter().for_each(|entry| self.note_hiding(entry));
        }
        self.scope.open(env);
    }
}
