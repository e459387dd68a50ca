//! Standard ML entries. Each is compiled on its own, links to the code of the earlier ones, and runs on their heap.

use super::top_level::TopLevel;
use crate::pipeline::{Compilation, Export, Failure, Input, Resident, Result, Settings};
use crate::terminal::Terminal;
use tertium_core::Unit;
use tertium_core::diagnostic::Severity;
use tertium_runtime::{Config, Outcome};
use tertium_sml::{Entry, Session};

pub struct Ml {
    session: Session,
    resident: Resident,
    /// The entries that have run to their end.
    program: Vec<Input>,
    /// The executable that the last entry has asked for.
    export: Option<Vec<u8>>,
}

impl Ml {
    pub fn new(settings: &Settings, config: Config) -> Result<Ml> {
        let resident = Resident::new(settings, Config { can_export: true, ..config })?;
        Ok(Ml { session: Session::new(settings.sml.clone()), resident, program: Vec::new(), export: None })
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
        let input = Input::Text { name, text: text.into() };
        let mut entry = self.session.enter(&input);
        let is_sound = entry.refusals.is_empty() && entry.diagnostics.iter().all(|it| it.severity != Severity::Error);
        self.show_diagnostics(&mut entry, compilation, terminal);
        let mut run = self.run(entry.unit.take(), compilation);
        entry.diagnostics.append(&mut entry.refusals);
        self.show_diagnostics(&mut entry, compilation, terminal);
        let is_whole = self.session.keep(&entry, run.as_ref().ok().and_then(|run| run.finished_entry));
        self.export = run.as_mut().ok().and_then(|run| run.export.take());
        if is_sound && is_whole || self.export.is_some() {
            self.program.push(input);
        }
        run.map(|run| terminal.settle(&run))
    }

    fn export(&mut self) -> Option<Export> {
        self.export.take().map(|name| Export { name, inputs: std::mem::take(&mut self.program) })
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
