//! `tertium repl`

use super::export::Exporter;
use super::options::{CodeOptions, LimitOptions, SmlOptions};
use crate::pipeline::Settings;
use crate::terminal::{Status, Terminal};
use tertium_runtime::{Config, Limits};
use tertium_terms::syntax::Calculus;

const EXAMPLES: &str = "\
Examples:
  tertium                                 Standard ML: an entry ends with `;`, and Ctrl-D leaves
  tertium repl --calculus need            Terms: `let x = M` with no `in` defines x
  echo 'List.tabulate (3, real);' | tertium repl";

/// Start an interactive top level
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Repl {
    /// Take terms of this calculus, in place of Standard ML
    #[arg(long, value_name = "NAME")]
    calculus: Option<Calculus>,
    #[command(flatten)]
    sml: SmlOptions,
    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    limits: LimitOptions,
}

impl Repl {
    pub fn execute(self, terminal: &Terminal) -> Status {
        let config =
            Config { limits: self.limits.in_this_process()?, arguments: vec![b"tertium".into()], ..Config::default() };
        let settings = Settings { sml: self.sml.options()?, ..Settings::default() };
        let (settings, exporter) = (self.code.over(settings), Exporter::new(self.limits.over(Limits::default())));
        let (status, export) = crate::repl::run(self.calculus, settings.clone(), config, terminal)?;
        export.map_or(Ok(()), |export| exporter.build(export, settings, terminal))?;
        Ok(status)
    }
}
