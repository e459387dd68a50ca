//! The declarations that load files: `use "file"` and `CM.make "file"`, which both act when a program is compiled.

use crate::statics::Elaborator;
use crate::statics::env::Namespace;
use crate::symbol::Symbol;
use crate::syntax::Literal;
use crate::syntax::ast::{Dec, DecKind, Exp, ExpKind, LongId, PatKind};
use std::path::{Path, PathBuf};
use tertium_core::Span;

/// A file's name, with its place in the program.
pub type Named = (String, Span);

/// A name that is applied to a string constant.
fn call(expression: &Exp) -> Option<(&LongId, Named)> {
    let ExpKind::Apply(parts) = &expression.kind else { return None };
    let (ExpKind::Id(function), ExpKind::Constant(Literal::String(path))) = (&parts[0].kind, &parts[1].kind) else {
        return None;
    };
    Some((function, (String::from_utf8_lossy(path).into_owned(), parts[1].span)))
}

/// The file that a declaration names, if it is `use "file"` and binds nothing but `it`.
pub fn used_file(dec: &Dec, elaborator: &Elaborator) -> Option<Named> {
    let DecKind::Val(dec) = &dec.kind else { return None };
    let ([binding], []) = (&dec.plain[..], &dec.recursive[..]) else { return None };
    let (function, file) = call(&binding.body)?;
    let binds_nothing = match &binding.pattern.kind {
        PatKind::Id(id) => id.name == Symbol::IT,
        PatKind::Tuple(parts) => parts.is_empty(),
        other => matches!(other, PatKind::Wildcard),
    };
    let is_use =
        function.short()?.name == Symbol::USE && elaborator.scope.get((Namespace::Value, Symbol::USE)).is_none();
    (binds_nothing && is_use).then_some(file)
}

/// The call and its file, if the first thing that a declaration does is `CM.make "file"`.
pub fn made_file<'a>(dec: &'a mut Dec, elaborator: &Elaborator) -> Option<(&'a mut Exp, Named)> {
    let DecKind::Val(dec) = &mut dec.kind else { return None };
    let mut first = &mut dec.plain.first_mut()?.body;
    loop {
        if let Some((function, file)) = call(first) {
            let (&[structure], symbols) = (&*function.path, &elaborator.symbols) else { return None };
            let is_make = &symbols[structure] == "CM" && ["make", "autoload"].contains(&&symbols[function.name]);
            let is_hidden = elaborator.scope.get((Namespace::Structure, structure)).is_some();
            return (is_make && !is_hidden).then_some((first, file));
        }
        first = match &mut first.kind {
            ExpKind::Apply(parts) if matches!(parts[0].kind, ExpKind::Id(_)) => &mut parts[1],
            ExpKind::Andalso(parts) | ExpKind::Orelse(parts) => &mut parts[0],
            ExpKind::If(parts) => &mut parts[0],
            ExpKind::Sequence(steps) => steps.first_mut()?,
            ExpKind::Case(inner, _) | ExpKind::Handle(inner, _) => inner,
            ExpKind::Typed(typed) => &mut typed.0,
            _ => return None,
        };
    }
}

/// A file is sought beside the one that names it. Other compilers look in the current folder only.
pub fn locate(written: &str, folder: &Path) -> PathBuf {
    let beside = folder.join(written);
    if !beside.exists() && Path::new(written).exists() { written.into() } else { beside }
}
