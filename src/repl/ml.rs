//! Standard ML entries. Each is compiled on its own, links to the code of the earlier ones, and runs on their heap.

use super::TopLevel;
use crate::pipeline::{Compilation, Failure, Input, Resident, Result, Settings};
use crate::terminal::Terminal;
use tertium_core::Unit;
use tertium_runtime::{Config, Outcome};
use tertium_sml::{Entry, Session};

pub struct Ml {
    session: Session,
    resident: Resident,
    entries: i64,
}

impl Ml {
    pub fn new(settings: &Settings, config: Config) -> Result<Ml> {
        Ok(Ml { session: Session::new(settings.sml.clone()), resident: Resident::new(settings, config)?, entries: 0 })
    }

    /// The session's tables and sources are the compilation's while `work` runs.
    fn lending<T>(
        &mut self,
        compilation: &mut Compilation,
        work: impl FnOnce(&mut Compilation) -> Result<T>,
    ) -> Result<T> {
        self.session.exchange(&mut compilation.context, &mut compilation.sources);
        let result = crate::pipeline::with_large_stack(|| work(compilation));
        self.session.exchange(&mut compilation.context, &mut compilation.sources);
        result
    }

    fn run(&mut self, unit: Option<Unit>, compilation: &mut Compilation) -> Result<tertium_runtime::Run> {
        let unit = unit.ok_or(Failure::Refused)?;
        let program = self.lending(compilation, |compilation| compilation.lower(unit))?;
        self.resident.run(&program)
    }

    fn show_diagnostics(&self, entry: &mut Entry, compilation: &mut Compilation, terminal: &Terminal) {
        entry.diagnostics.append(&mut compilation.diagnostics);
        terminal.diagnostics(&std::mem::take(&mut entry.diagnostics), self.session.sources());
    }
}

impl TopLevel for Ml {
    fn entry_length(&mut self, text: &str) -> Option<usize> {
        self.session.entry_length(text)
    }

    fn enter(
        &mut self,
        name: String,
        text: &str,
        compilation: &mut Compilation,
        terminal: &Terminal,
    ) -> Result<Outcome> {
        let mut entry = self.session.elaborate(&[Input::Text { name, text: text.into() }]);
        self.entries += 1;
        self.session.echo(&mut entry, self.entries);
        self.show_diagnostics(&mut entry, compilation, terminal);
        let run = self.run(entry.unit.take(), compilation);
        self.show_diagnostics(&mut entry, compilation, terminal);
        // A run can also end well in an earlier entry, by a continuation from there.
        if !run.as_ref().is_ok_and(|run| run.finished_entry == Some(self.entries)) {
            self.session.retract(&entry);
        }
        run.map(|run| run.outcome)
    }

    fn finish(&mut self, compilation: &mut Compilation) -> Result<Outcome> {
        let mut entry = self.session.elaborate(&[]);
        self.session.finish(&mut entry);
        self.run(entry.unit, compilation).map(|run| run.outcome)
    }

    fn names(&mut self, qualifiers: &[&str]) -> Vec<String> {
        self.session.names(qualifiers)
    }
}
