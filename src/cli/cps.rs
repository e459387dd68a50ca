//! `tertium cps`

use super::format::FormatOptions;
use super::options::TermOptions;
use crate::pipeline::{Compilation, Failure, Result};
use crate::terminal::{Status, Terminal};
use tertium_terms::continuation_passing::{Refusal, Style, Translation, translate};
use tertium_terms::layout::Layout;
use tertium_terms::syntax::{Calculus, Program};

const EXAMPLES: &str = "\
Examples:
  tertium cps -e '⟨y. (λx. x) (raise (y 1)) | x. x + 1⟩'
  tertium cps --naive --types -e 'λx. x'
  tertium cps program.lam | tertium run -";

/// Translate a term of `exn` into continuation-passing style, by Pilière's equations
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Cps {
    #[command(flatten)]
    source: TermOptions,
    /// Follow the equations letter by letter, and keep the administrative redexes
    #[arg(long)]
    naive: bool,
    /// Show the term's type and its double negation too
    #[arg(long)]
    types: bool,
    #[command(flatten)]
    format: FormatOptions,
}

impl Cps {
    pub fn execute(self, terminal: &Terminal) -> Status {
        let input = self.source.input()?;
        let text = terminal.compiling(&mut Compilation::new(self.source.settings()), |compilation| {
            let translation = self.translate(&compilation.checked_term(&input)?)?;
            self.format.write(|width| self.text(&translation, width), |width| self.latex(&translation, width))
        })?;
        terminal.print(text)?;
        Ok(0)
    }

    fn translate(&self, program: &Program) -> Result<Translation> {
        translate(program, if self.naive { Style::Naive } else { Style::Reduced }).map_err(|refusal| {
            Failure::Request(match refusal {
                Refusal::NotExn => format!(
                    "`cps` translates terms of `exn`, and this one is of `{}`\n\
                     `tertium dump --stage cps` shows the compiler's own CPS for any program",
                    program.calculus
                ),
                Refusal::TooLarge => "this term is too large to translate".into(),
            })
        })
    }

    fn text(&self, translation: &Translation, width: usize) -> String {
        let types = self.types(translation).into_iter().flat_map(|line| line.text_lines(width - "-- ".len(), false));
        let comments: String = types.map(|line| format!("-- {line}\n")).collect();
        comments + &Layout::default().program(&translation.program).to_text(width)
    }

    fn latex(&self, translation: &Translation, width: usize) -> String {
        let mut layout = Layout::default();
        for line in self.types(translation) {
            layout.append(line).newline();
        }
        for datatype in &translation.program.datatypes {
            layout.datatype(datatype).newline();
        }
        layout.term(&translation.program.term).to_latex(Calculus::Exn, width)
    }

    fn types(&self, translation: &Translation) -> Vec<Layout> {
        let (name, answer) = &translation.answer_type;
        let mut lines = vec![Layout::default(); 3];
        lines[0].fixed("τ = ").type_expr(&translation.source_type);
        lines[1].fixed("⟦τ⟧⁺ = ").type_expr(&translation.implicit_type);
        lines[2].type_expr(name).fixed(" = ").type_expr(answer);
        if self.types { lines } else { Vec::new() }
    }
}
