//! `tertium dump`

use super::options::CompileOptions;
use crate::pipeline::{Compilation, Failure, Input, Result};
use crate::terminal::{Status, Terminal};
use tertium_backend::Listing;
use tertium_cps::Rewrite;

const EXAMPLES: &str = "\
Examples:
  tertium dump --stage asm -e '(μf. λn. if n = 0 then 1 else n * f (n - 1)) 20'
  tertium dump --stage optimized --dot program.lam | dot -Tsvg > program.svg";

/// Print a program at one stage of its compilation
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Dump {
    /// The stage to print
    #[arg(long, default_value = "optimized")]
    stage: Stage,
    /// Draw the CPS graph for Graphviz
    #[arg(long)]
    dot: bool,
    #[command(flatten)]
    compile: CompileOptions,
}

#[derive(Clone, Copy, PartialEq, PartialOrd, clap::ValueEnum)]
enum Stage {
    /// Typed Core, specialised
    Core,
    /// CPS, as converted
    Cps,
    /// CPS, optimised
    #[value(alias = "optimised")]
    Optimized,
    /// CPS, with closures as records
    Closed,
    /// How often each of the optimiser's rewrites has fired
    #[value(hide = true)]
    Rewrites,
    /// Cranelift IR
    Clif,
    /// Assembly
    Asm,
}

impl Dump {
    pub fn execute(self, terminal: &Terminal) -> Status {
        if self.dot && !(Stage::Cps..=Stage::Closed).contains(&self.stage) {
            return Err(Failure::Request("--dot draws CPS: the stage must be cps, optimized or closed".into()).into());
        }
        let inputs = self.compile.source.inputs()?;
        let mut compilation = Compilation::new(self.compile.settings()?);
        let text = terminal.compiling(&mut compilation, |compilation| self.text(compilation, &inputs))?;
        terminal.print(text)?;
        if self.compile.stats {
            terminal.timings(&compilation.timings);
        }
        Ok(0)
    }

    fn text(&self, compilation: &mut Compilation, inputs: &[Input]) -> Result<String> {
        let unit = compilation.translate(inputs)?;
        let unit = compilation.specialise(unit)?;
        if self.stage == Stage::Core {
            return Ok(tertium_core::print::unit(&compilation.context, &unit));
        }
        let mut program = compilation.convert(unit)?;
        if self.stage >= Stage::Optimized {
            compilation.optimise(&mut program)?;
        }
        if self.stage >= Stage::Closed {
            compilation.close(&mut program)?;
        }
        let listing = |listing| Ok(tertium_backend::dump(&program, &compilation.settings.backend(), listing)?);
        match self.stage {
            Stage::Rewrites => {
                let line = |&rewrite| format!("{rewrite:?} {}\n", compilation.rewrites.of(rewrite));
                Ok(Rewrite::ALL.iter().map(line).collect())
            }
            Stage::Clif => listing(Listing::Clif),
            Stage::Asm => listing(Listing::Assembly),
            _ if self.dot => Ok(tertium_cps::dot(&program)),
            _ => Ok(program.to_string()),
        }
    }
}
