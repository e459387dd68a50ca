//! `tertium lsp`

use super::options::SmlOptions;
use crate::lsp;
use crate::pipeline::Settings;
use crate::terminal::{Status, Terminal};
use tertium_terms::syntax::Calculus;

const EXAMPLES: &str = "\
Example:
  tertium lsp --mlb-path-var 'LIB vendor/lib'    As an editor would start it";

/// Serve an editor, by the Language Server Protocol on standard input and output
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Lsp {
    /// The calculus of a term with no header: exn, need, monadic, pure, pure-eta, pure-name or pure-eager
    #[arg(long, value_name = "NAME", default_value = "exn")]
    calculus: Calculus,
    #[command(flatten)]
    sml: SmlOptions,
    /// Some editors pass this to every server
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Lsp {
    pub fn execute(self, terminal: &Terminal) -> Status {
        lsp::serve(Settings { calculus: self.calculus, sml: self.sml.options()?, ..Settings::default() }, terminal)
    }
}
