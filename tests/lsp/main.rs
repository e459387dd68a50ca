//! The language server, spoken to as an editor does.

mod completion;
mod diagnostics;
mod editor;
mod names;
mod projects;
mod protocol;
#[path = "../support/mod.rs"]
#[allow(dead_code, reason = "the server is not run as a command is")]
mod support;
mod terms;
mod typing;
