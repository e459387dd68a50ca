//! What the targets share. Any bytes must give diagnostics that can be shown, or Core that is well typed.

use tertium_core::diagnostic::Diagnostic;
use tertium_core::{Context, Sources, Specialiser, Unit, Verifier, decode, render};
use tertium_sml::{Input, Session};

/// As deep as the compiler's own.
const STACK_SIZE: usize = 1 << 30;

pub fn with_text(bytes: &[u8], test: impl FnOnce(String)) {
    if let Ok(text) = decode::decode("input", bytes) {
        stacker::grow(STACK_SIZE, || test(text));
    }
}

pub fn show(diagnostics: &[Diagnostic], sources: &Sources) {
    for diagnostic in diagnostics {
        let shown = render::render(diagnostic, sources, false);
        assert!(shown.chars().all(|character| character == '\n' || !character.is_control()), "{shown:?}");
    }
}

pub fn verify(context: &mut Context, unit: Unit) {
    assert_eq!(Verifier::polymorphic().verify(context, &unit), Ok(()));
    if let Ok(unit) = Specialiser::whole_program().specialise(context, unit) {
        assert_eq!(Verifier::monomorphic().verify(context, &unit), Ok(()));
    }
}

/// The name decides between a program and an ML Basis file.
pub fn standard_ml(name: &str, text: String) {
    let mut session = Session::default();
    session.entry_length(&text);
    let mut entry = session.elaborate(&[Input::Text { name: name.into(), text }]);
    session.bindings(&entry);
    session.echo(&mut entry, 0);
    show(&entry.diagnostics, session.sources());
    if let Some(unit) = entry.unit {
        verify(&mut session.context, unit);
    }
}
