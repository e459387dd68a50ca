//! `tertium trace`

use super::options::SourceOptions;
use crate::pipeline::{Compilation, Failure};
use crate::terminal::{Status, Terminal};
use tertium_semantics::{Outcome, Semantics, Step};

const EXAMPLES: &str = "\
Examples:
  tertium trace -e '⟨y. (λx. x) (raise (y *)) | x. x⟩'
  tertium trace --calculus need -e 'let rec x be f x, f be λy. y in x'";

/// Premises below this level are indented no further.
const DEEPEST_LEVEL: usize = 40;

/// Print the steps or the derivation that a term's paper gives it, with the names of the rules
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("files", |files| files.help("One .lam file; `-` is standard input")))]
#[command(mut_arg("language", |language| language.hide(true)))]
pub struct Trace {
    #[command(flatten)]
    source: SourceOptions,
    /// How many rules may be applied
    #[arg(long, value_name = "RULES", default_value_t = 2000)]
    fuel: u64,
}

impl Trace {
    pub fn execute(self, terminal: &Terminal) -> Status {
        let [input] = &self.source.inputs()?[..] else {
            return Err(Failure::Request("`trace` takes one term".into()).into());
        };
        let (steps, outcome) = terminal.compiling(&mut Compilation::new(self.source.settings()?), |compilation| {
            let program = compilation.checked_term(input)?;
            Ok(Semantics::of(&program)[0].trace(&program, self.fuel))
        })?;
        let width = steps.iter().map(|step| step.rule.chars().count()).fold("outcome".len(), usize::max);
        for Step { level, rule, text } in steps {
            terminal.print(format!("{rule:width$}  {}{text}\n", "  ".repeat(level.min(DEEPEST_LEVEL))))?;
        }
        let hint = if outcome == Outcome::OutOfFuel { "; --fuel gives more" } else { "" };
        terminal.print(format!("{:width$}  {outcome}{hint}\n", "outcome"))?;
        Ok(0)
    }
}
