//! The parser and the type checker of the four calculi, for a file and for an entry of the REPL.

#![no_main]

use tertium_core::{Context, Sources};
use tertium_fuzz::{show, verify, with_text};
use tertium_terms::syntax::Calculus;
use tertium_terms::{Options, TopLevel};

fn term(text: String) {
    let (mut sources, mut context) = (Sources::default(), Context::default());
    let file = sources.add("input.lam", &*text);
    if let Err(errors) = TopLevel::new(Calculus::default()).enter(file, &text) {
        show(&errors, &sources);
    }
    tertium_terms::editing::index(file, &text, Calculus::default());
    let program = match tertium_terms::parse(file, &text, Calculus::default()) {
        Ok(program) => program,
        Err(error) => return show(&tertium_terms::all_errors(file, &text, Calculus::default(), error), &sources),
    };
    let translated = tertium_terms::translate(&program, &Options::default(), &mut context);
    show(&translated.diagnostics, &sources);
    if let Some(unit) = translated.unit {
        verify(&mut context, unit);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| with_text(bytes, term));
