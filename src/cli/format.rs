//! The options of the commands that print terms for people.

use crate::pipeline::{Failure, Result};
use clap::builder::RangedU64ValueParser;
use tertium_terms::layout::latex;

const WIDTH_OF_A_PIPE: usize = 100;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    /// In the notation of the paper, for amsmath and amssymb
    Latex,
}

#[derive(clap::Args)]
pub struct FormatOptions {
    /// How terms are written
    #[arg(long, default_value = "text")]
    format: Format,
    /// Make the LaTeX a whole document
    #[arg(long)]
    standalone: bool,
    /// The width of a line [default: that of the terminal, 100 in a pipe, 96 for LaTeX]
    #[arg(long, value_name = "COLUMNS", value_parser = RangedU64ValueParser::<usize>::new().range(20..=10_000))]
    width: Option<usize>,
}

impl FormatOptions {
    /// Calls the one that writes the chosen format, with the width.
    pub fn write(&self, text: impl FnOnce(usize) -> String, latex: impl FnOnce(usize) -> String) -> Result<String> {
        match self.format {
            Format::Text if self.standalone => Err(Failure::Request("`--standalone` needs `--format latex`".into())),
            Format::Text => {
                let terminal = || console::Term::stdout().size_checked().map(|(_, columns)| columns.into());
                Ok(text(self.width.or_else(terminal).unwrap_or(WIDTH_OF_A_PIPE)))
            }
            Format::Latex => {
                let body = latex(self.width.unwrap_or(latex::PAGE_WIDTH));
                Ok(if self.standalone { latex::document(&body) } else { body })
            }
        }
    }
}
