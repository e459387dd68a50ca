//! `tertium check`

use super::options::SourceOptions;
use crate::pipeline::{Compilation, Input, with_large_stack};
use crate::terminal::{Status, Terminal};
use crate::{Diagnostic, Label, Position, Severity};
use serde_json::{Value, json};

const EXAMPLES: &str = "\
Examples:
  tertium check -e 'λf x. f (f x)'
  tertium check --message-format json project.mlb";

/// Check a program and print its type, without running it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    #[command(flatten)]
    source: SourceOptions,
    /// How errors and warnings are written
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    message_format: MessageFormat,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum MessageFormat {
    /// With the source, on standard error
    Human,
    /// One object a line on standard output, in place of the type
    Json,
}

impl Check {
    pub fn execute(self, terminal: &Terminal) -> Status {
        let inputs = self.source.inputs()?;
        let mut compilation = Compilation::new(self.source.settings()?);
        match self.message_format {
            MessageFormat::Human => {
                let lines = terminal.compiling(&mut compilation, |compilation| compilation.check(&inputs))?;
                terminal.print(lines.into_iter().map(|line| line + "\n").collect::<String>())?;
                Ok(0)
            }
            MessageFormat::Json => check_for_editor(compilation, &inputs, terminal),
        }
    }
}

fn check_for_editor(mut compilation: Compilation, inputs: &[Input], terminal: &Terminal) -> Status {
    let result = with_large_stack(|| compilation.check(inputs));
    for diagnostic in Diagnostic::all_of(&compilation) {
        terminal.print(format!("{}\n", to_json(&diagnostic)))?;
    }
    result?;
    Ok(0)
}

fn to_json(diagnostic: &Diagnostic) -> Value {
    let position = |at: Position| json!({ "line": at.line, "column": at.column });
    let label = |it: &Label| json!({ "file": it.file, "start": position(it.start), "end": position(it.end), "message": it.message });
    json!({
        "severity": if diagnostic.severity == Severity::Error { "error" } else { "warning" },
        "message": diagnostic.message,
        "labels": diagnostic.labels.iter().map(label).collect::<Vec<_>>(),
        "notes": diagnostic.notes,
        "hint": diagnostic.hint,
        "rendered": diagnostic.to_string(),
    })
}
