//! Tests of the front end alone. Programs that are run are under `tests/sml` at the root.

mod definition;
mod files;
mod limits;
mod session;

use tertium_core::Verifier;
use tertium_core::diagnostic::Severity;
use tertium_core::render::render;
use tertium_sml::{Entry, Input, Session};

fn text(text: &str) -> Input {
    Input::Text { name: "test.sml".into(), text: text.into() }
}

fn errors(session: &Session, entry: &Entry) -> String {
    let errors = entry.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
    errors.map(|error| render(error, session.sources(), false)).collect()
}

/// The bindings of a program whose Core is well typed, or else its errors.
fn check(input: Input) -> Result<Vec<String>, String> {
    let compile = move || {
        let mut session = Session::default();
        let mut entry = session.elaborate(&[input]);
        let Some(unit) = entry.unit.take() else { return Err(errors(&session, &entry)) };
        assert_eq!(Verifier::polymorphic().verify(&mut session.context, &unit), Ok(()));
        Ok(session.bindings(&entry))
    };
    std::thread::Builder::new().stack_size(1 << 30).spawn(compile).unwrap().join().unwrap()
}

#[track_caller]
fn assert_refused(input: Input, words: &str) {
    let errors = check(input).expect_err("the program should be refused");
    assert!(errors.contains(words), "the errors should say {words:?}:\n{errors:.2000}");
}
