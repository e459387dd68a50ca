//! The interactive top level. `console` reads lines, and a [`TopLevel`] makes entries of them and runs those.

mod console;
mod ml;
mod terms;
mod top_level;

use crate::pipeline::{Compilation, Export, Failure, Result, Settings, with_large_stack};
use crate::terminal::Terminal;
use console::{Console, Line};
use std::cell::RefCell;
use tertium_runtime::{Config, Interrupter, Outcome};
use tertium_terms::syntax::Calculus;
use top_level::TopLevel;

/// Runs Standard ML, or else a calculus, until the input ends. Gives the exit status, and what is left to build.
pub fn run(
    calculus: Option<Calculus>,
    settings: Settings,
    config: Config,
    terminal: &Terminal,
) -> Result<(u8, Option<Export>)> {
    let interrupter = config.interrupter.clone();
    signal_hook::flag::register(signal_hook::consts::SIGINT, interrupter.flag())
        .map_err(|error| Failure::Request(format!("cannot catch Ctrl-C: {error}")))?;
    Interrupter::wake_on(signal_hook::consts::SIGINT);
    with_large_stack(|| {
        let mut compilation = Compilation::incremental(Settings { interruptible: true, ..settings });
        let top_level: RefCell<Box<dyn TopLevel>> = RefCell::new(match calculus {
            Some(calculus) => Box::new(terms::Terms::new(calculus, config)),
            None => Box::new(ml::Ml::new(&compilation.settings, config)?),
        });
        let mut console = Console::new(&top_level, calculus.map_or("sml", Calculus::name))?;
        let (mut pending, mut entries) = (String::new(), 0);
        loop {
            let at_end = match console.read(!pending.is_empty()) {
                Ok(Line::Text(line)) => {
                    pending += &line;
                    false
                }
                Ok(Line::End) => true,
                Ok(Line::Cancelled) => {
                    pending.clear();
                    continue;
                }
                Err(failure) => return Err(failure),
            };
            let mut top_level = top_level.borrow_mut();
            while !pending.trim().is_empty() {
                let Some(length) = top_level.entry_length(&pending).or(at_end.then_some(pending.len())) else { break };
                let text: String = pending.drain(..length).collect();
                entries += 1;
                console.remember(text.trim());
                interrupter.take();
                let name = format!("<entry {entries}>");
                let result = with_large_stack(|| {
                    top_level.enter(name, text.trim_start_matches('\n'), &mut compilation, terminal)
                });
                terminal.diagnostics(&std::mem::take(&mut compilation.diagnostics), &compilation.sources);
                match result {
                    Ok(outcome @ (Outcome::Exited(_) | Outcome::OutputFailed(_))) => {
                        return Ok((terminal.conclude(outcome), top_level.export()));
                    }
                    Ok(outcome) => _ = terminal.conclude(outcome),
                    Err(failure) => _ = terminal.failure(failure),
                }
            }
            if pending.trim().is_empty() {
                pending.clear();
            }
            if at_end {
                return top_level.finish(&mut compilation).map(|outcome| (terminal.conclude(outcome), None));
            }
        }
    })
}
