//! `tertium compare`

use super::options::input;
use crate::pipeline::{Compilation, Failure, Settings};
use crate::terminal::{Status, Terminal};
use clap::value_parser;
use serde_json::{Value, json};
use std::path::PathBuf;
use std::time::Duration;
use tertium_core::render::printable;
use tertium_semantics::compare::{Budget, Pair, Report, Witness, search};
use tertium_terms::layout::Layout;
use tertium_terms::syntax::{Calculus, Program};

const EXAMPLES: &str = "\
Examples:
  tertium compare left.lam right.lam
  tertium compare --contexts 1000000 --seconds 60 --seed 7 --json left.lam right.lam

Exit status:
  1 if the terms are told apart, 0 if they are not, 2 if they are of different types or calculi";

const WIDTH: usize = 100;

/// Look for a context that tells two terms apart; in `pure`, decide whether they are βη-equal
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Compare {
    /// A term file; `-` is standard input
    left: PathBuf,
    /// A term file of the same calculus and type
    right: PathBuf,
    /// The calculus of a file with no header: exn, need, monadic, pure, pure-eta, pure-name or pure-eager
    #[arg(long, value_name = "NAME", default_value = "exn")]
    calculus: Calculus,
    /// How many contexts to try
    #[arg(long, value_name = "N", default_value_t = Budget::default().contexts, value_parser = value_parser!(u64).range(1..))]
    contexts: u64,
    /// Begin no context after this time
    #[arg(long, value_name = "S", default_value_t = Budget::default().time.as_secs(), value_parser = value_parser!(u64).range(1..))]
    seconds: u64,
    /// How many rules a term may take in one context; the first contexts get up to 200 times as many
    #[arg(long, value_name = "RULES", default_value_t = Budget::default().fuel)]
    fuel: u64,
    /// Which random contexts
    #[arg(long, value_name = "S", default_value_t = Budget::default().seed)]
    seed: u64,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// What has come of comparing two files.
struct Finding {
    names: [String; 2],
    calculus: Calculus,
    ty: String,
    report: Report,
}

impl Compare {
    pub fn execute(self, terminal: &Terminal) -> Status {
        let inputs = [input(&self.left)?, input(&self.right)?];
        let Compare { contexts, fuel, seed, .. } = self;
        let budget = Budget { contexts, fuel, seed, time: Duration::from_secs(self.seconds) };
        let mut compilation = Compilation::new(Settings { calculus: self.calculus, ..Settings::default() });
        let (text, is_apart) = terminal.compiling(&mut compilation, |compilation| {
            let [left, right] = [compilation.checked_term(&inputs[0])?, compilation.checked_term(&inputs[1])?];
            let pair = Pair::new(&left, &right).map_err(|mismatch| Failure::Request(mismatch.to_string()))?;
            let report = search(&pair, &budget)
                .map_err(|error| Failure::Request(format!("cannot start the threads of the search: {error}")))?;
            let names = inputs.each_ref().map(|input| input.name().to_string());
            let finding = Finding { names, calculus: left.calculus, ty: pair.ty, report };
            let text = if self.json { format!("{}\n", finding.to_json()) } else { finding.to_text() };
            Ok((text, finding.report.witness.is_some()))
        })?;
        terminal.print(text)?;
        Ok(is_apart.into())
    }
}

fn file(program: &Program) -> String {
    Layout::default().program(program).to_text(WIDTH)
}

impl Finding {
    fn verdict(&self) -> &'static str {
        match self.report {
            Report { witness: Some(_), .. } => "different",
            Report { tried, inconclusive, .. } if tried == inconclusive => "inconclusive",
            _ if self.calculus.is_typed() => "not_separated",
            _ => "equal",
        }
    }

    fn to_json(&self) -> Value {
        let Report { tried, enumerated, inconclusive, is_out_of_time, witness } = &self.report;
        let side = |index: usize| {
            let program = witness.as_ref().map(|witness| file(&witness.programs[index]));
            let outcome = witness.as_ref().map(|witness| witness.outcomes[index].to_string());
            json!({ "file": self.names[index], "program": program, "outcome": outcome })
        };
        json!({
            "verdict": self.verdict(),
            "calculus": self.calculus.name(),
            "type": self.ty,
            "contexts": tried,
            "enumerated": enumerated,
            "inconclusive": inconclusive,
            "out_of_time": is_out_of_time,
            "left": side(0),
            "right": side(1),
        })
    }

    fn to_text(&self) -> String {
        match (&self.report.witness, self.calculus.is_typed()) {
            (Some(witness), true) => {
                format!("-- Context {} tells the terms apart.\n{}", self.report.tried, self.files(witness))
            }
            (Some(witness), false) => format!("-- The terms are not βη-equal.\n{}", self.files(witness)),
            (None, true) => self.failed_search(),
            (None, false) if self.report.inconclusive == 0 => "The terms are βη-equal.\n".into(),
            (None, false) => "Inconclusive: no normal form was found for one term or both. This is no proof.\n".into(),
        }
    }

    fn files(&self, Witness { programs, outcomes }: &Witness) -> String {
        let side = |index: usize| {
            let heading = printable(&format!("{}: {}", self.names[index], outcomes[index])).replace(['\n', '\r'], " ");
            format!("\n-- With {heading}\n{}", file(&programs[index]))
        };
        side(0) + &side(1)
    }

    fn failed_search(&self) -> String {
        let Report { tried, enumerated, inconclusive, is_out_of_time, .. } = self.report;
        let mut text = format!(
            "None of {tried} contexts tells the terms apart at the type {}: {enumerated} enumerated, {} random.\n",
            self.ty,
            tried - enumerated
        );
        if inconclusive > 0 {
            text += &format!("Fuel ran out in {inconclusive} of them; --fuel gives more.\n");
        }
        if is_out_of_time {
            text += "Time ran out; --seconds gives more.\n";
        }
        text + "This is no proof that they are equivalent.\n"
    }
}
