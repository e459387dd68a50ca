//! Entries in one of the calculi. Each runs as a program of its own.

use super::top_level::TopLevel;
use crate::pipeline::{Compilation, Failure, Result};
use crate::terminal::Terminal;
use tertium_runtime::{Config, Outcome};
use tertium_terms::Answer;
use tertium_terms::syntax::Calculus;

const DONE: Outcome = Outcome::Returned(0);

pub struct Terms {
    definitions: tertium_terms::TopLevel,
    config: Config,
}

impl Terms {
    pub fn new(calculus: Calculus, config: Config) -> Terms {
        Terms { definitions: tertium_terms::TopLevel::new(calculus), config: Config { capture_output: true, ..config } }
    }

    fn show(&self, answer: Answer, session: &mut Compilation, terminal: &Terminal) -> Result<Outcome> {
        let Answer { name, ty, program } = answer;
        let ty = ty.map_or(String::new(), |ty| format!(" : {ty}"));
        let Some(term) = program else { return Ok(printed(terminal, format!("val {name}{ty}\n"), DONE)) };

        let mut whole = Compilation::new(session.settings.clone());
        std::mem::swap(&mut whole.sources, &mut session.sources);
        let native = terminal.compiling(&mut whole, |whole| {
            let unit = whole.translate_term(&term)?;
            // The definitions were warned about when they were entered.
            let newest = whole.sources.last();
            whole.diagnostics.retain(|warning| warning.labels.first().map(|label| label.span.file) == newest);
            let program = whole.lower(unit)?;
            whole.load(&program)
        });
        session.sources = whole.sources;

        let run = native?.run(self.config.clone())?;
        let lines =
            String::from_utf8_lossy(&run.stdout).lines().map(|value| format!("val {name} = {value}{ty}\n")).collect();
        let outcome = printed(terminal, lines, terminal.settle(&run));
        String::from_utf8_lossy(&run.stderr).lines().for_each(|line| terminal.say(line));
        Ok(outcome)
    }
}

fn printed(terminal: &Terminal, text: String, outcome: Outcome) -> Outcome {
    terminal
        .write(text)
        .map_or_else(|error| Outcome::OutputFailed(error.raw_os_error().unwrap_or_default()), |()| outcome)
}

impl TopLevel for Terms {
    /// An entry ends with the first line that completes it, or with an empty line.
    fn entry_length(&mut self, text: &str) -> Option<usize> {
        (text.ends_with("\n\n") || !self.definitions.is_incomplete(text)).then_some(text.len())
    }

    fn enter(
        &mut self,
        name: String,
        text: &str,
        compilation: &mut Compilation,
        terminal: &Terminal,
    ) -> Result<Outcome> {
        let file = compilation.sources.add(name, text);
        let answers = self.definitions.enter(file, text).map_err(|errors| {
            compilation.diagnostics = errors;
            Failure::Refused
        })?;
        let mut outcomes = answers.into_iter().map(|answer| self.show(answer, compilation, terminal));
        let outcome = outcomes.find(|outcome| *outcome != Ok(DONE)).unwrap_or(Ok(DONE));
        if outcome != Ok(DONE) {
            self.definitions.retract();
        }
        outcome
    }

    fn finish(&mut self, _: &mut Compilation) -> Result<Outcome> {
        Ok(DONE)
    }

    fn names(&mut self, _: &[&str]) -> Vec<String> {
        self.definitions.names().map(ToString::to_string).collect()
    }
}
