//! `tertium trace`

use super::format::FormatOptions;
use super::options::TermOptions;
use crate::pipeline::{Compilation, Failure, Result};
use crate::terminal::{Status, Terminal};
use tertium_semantics::{Semantics, TraceOptions};
use tertium_terms::syntax::Program;

const EXAMPLES: &str = "\
Examples:
  tertium trace -e '⟨y. (λx. x) (raise (y *)) | x. x⟩'
  tertium trace --semantics continuation -e '⟨y. raise (y *) | x. x⟩'
  tertium trace --calculus need --format latex --standalone -e 'let rec x be f x, f be λy. y in x'";

/// Print the steps or the derivation that a term's paper gives it, with the names of the rules
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Trace {
    #[command(flatten)]
    term: TermOptions,
    /// Which of the term's semantics, by its name in `tertium adequacy` [default: the first]
    #[arg(long, value_name = "NAME")]
    semantics: Option<String>,
    /// Show only the rules of the paper, and not those for arithmetic, data and the like
    #[arg(long)]
    rules: bool,
    /// Keep the middle of a long trace, and more of a large term
    #[arg(long)]
    all: bool,
    /// How many rules may be applied
    #[arg(long, value_name = "RULES", default_value_t = 100_000)]
    fuel: u64,
    #[command(flatten)]
    format: FormatOptions,
}

impl Trace {
    pub fn execute(self, terminal: &Terminal) -> Status {
        let input = self.term.input()?;
        let text = terminal.compiling(&mut Compilation::new(self.term.settings()), |compilation| {
            let program = compilation.checked_term(&input)?;
            let options = TraceOptions { fuel: self.fuel, all: self.all, only_the_papers_rules: self.rules };
            let trace = self.semantics(&program)?.trace(&program, options);
            self.format.write(|width| trace.to_text(width, terminal.colours_output), |width| trace.to_latex(width))
        })?;
        terminal.print(text).map(|()| 0)
    }

    fn semantics(&self, program: &Program) -> Result<Semantics> {
        let all = Semantics::of(program);
        let Some(name) = &self.semantics else { return Ok(all[0]) };
        all.iter().copied().find(|semantics| semantics.name == name).ok_or_else(|| {
            let names: Vec<_> = all.iter().map(|semantics| semantics.name).collect();
            Failure::Request(format!("this term has no semantics `{name}`\nit has {}", names.join(", ")))
        })
    }
}
