//! What the checker found, as text and as JSON.

use super::survey::Tally;
use super::{Comparison, Example, Finding, Summary};
use serde_json::{Map, Value, json};
use tertium_semantics::{Event, Verdict};
use tertium_terms::syntax::Calculus;

const VERDICTS: [Verdict; 4] = [Verdict::Agree, Verdict::Inconclusive, Verdict::FiguresDiffer, Verdict::Disagree];

/// A longer outcome is cut short in a table.
const WIDEST_OUTCOME: usize = 200;

/// A key for JSON, and what the programs did.
fn describe_event(event: Event) -> (&'static str, &'static str) {
    match event {
        Event::HandlerReentered => ("reenter_a_handler", "re-enter a handler"),
        Event::BlackHoleHit => ("hit_a_black_hole", "hit a black hole"),
        Event::MfixResumed => ("resume_mfix", "resume an Mfix that has returned"),
        Event::ThreadsInterleaved => ("interleave_threads", "interleave threads"),
    }
}

/// A key for JSON, and an explanation.
fn describe_finding(finding: Finding) -> (&'static str, &'static str) {
    match finding {
        Finding::Disagreement => ("disagreement", "the semantics disagree"),
        Finding::FiguresDiffer => (
            "figures_differ",
            "Nakata's figure 3 gives • and her figure 5 gives ⊥, against proposition 3.2, which does not fail the run",
        ),
        Finding::OnlyNativeRanOut => ("only_native_ran_out", "only native code runs out of fuel"),
    }
}

/// Aligns columns, those of numbers to the right.
fn table(rows: &[Vec<String>], prefix: &str) -> String {
    let column = |index: usize| rows.iter().map(move |row| &row[index]);
    let line = |row: &Vec<String>| {
        let cell = |(index, cell): (usize, &String)| {
            let width = column(index).map(|cell| cell.chars().count()).max().unwrap_or(0);
            let is_numeric =
                index > 0 && row.len() > 3 && column(index).skip(1).all(|cell| cell.parse::<u64>().is_ok());
            if is_numeric { format!("{cell:>width$}") } else { format!("{cell:width$}") }
        };
        format!("{prefix}{}\n", row.iter().enumerate().map(cell).collect::<Vec<_>>().join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

impl Comparison {
    pub fn to_text(&self, prefix: &str) -> String {
        let row = |row: &super::Row| {
            let outcome = row.outcome.to_string().replace('\n', " ");
            let shown = match outcome.char_indices().nth(WIDEST_OUTCOME) {
                Some((end, _)) => format!("{} …", &outcome[..end]),
                None => outcome,
            };
            vec![row.name.into(), row.source.into(), shown]
        };
        table(&self.rows.iter().map(row).collect::<Vec<_>>(), prefix)
    }

    pub fn to_json(&self) -> Value {
        let rows = self.rows.iter().map(|row| json!({ "semantics": row.name, "outcome": row.outcome.to_string() }));
        json!({ "verdict": key(self.verdict()), "diverges": self.diverges(), "outcomes": rows.collect::<Value>() })
    }
}

impl Example {
    /// A file that can be run, with the outcomes as comments.
    pub fn to_text(&self) -> String {
        let flags = self.collections.flags().map(|flags| format!("-- flags: {flags}\n")).unwrap_or_default();
        format!("{}\n{flags}{}", self.subject.text.trim_end(), self.comparison.to_text("-- "))
    }

    pub fn to_json(&self) -> Value {
        let mut value = self.comparison.to_json();
        value["program"] = json!(self.subject.text);
        value["flags"] = json!(self.collections.flags());
        value["size"] = json!(self.subject.size());
        value
    }
}

fn key(verdict: Verdict) -> String {
    verdict.to_string().replace(' ', "_")
}

impl Tally {
    fn to_row(&self, name: &str) -> Vec<String> {
        let numbers =
            [self.total(), self.largest as u64].into_iter().chain(VERDICTS.map(|verdict| self.count(verdict)));
        [name.to_string()].into_iter().chain(numbers.map(|number| number.to_string())).collect()
    }

    fn to_json(&self) -> Value {
        let mut object: Map<_, _> =
            VERDICTS.iter().map(|&verdict| (key(verdict), json!(self.count(verdict)))).collect();
        object.extend([("programs".into(), json!(self.total())), ("largest".into(), json!(self.largest))]);
        object.insert("diverge".into(), json!(self.diverge));
        object.into()
    }
}

impl Summary {
    pub fn to_json(&self) -> Value {
        let events = self.events.iter().map(|(&event, count)| (describe_event(event).0.into(), json!(count)));
        let findings = self.findings.iter().map(|(&finding, (count, examples))| {
            let examples: Value = examples.iter().map(Example::to_json).collect();
            (describe_finding(finding).0.into(), json!({ "programs": count, "examples": examples }))
        });
        let mut value = self.all.to_json();
        value["calculus"] = json!(self.calculus.name());
        value["events"] = events.collect::<Map<_, _>>().into();
        value["findings"] = findings.collect::<Map<_, _>>().into();
        value["disagreeing"] = json!(self.disagreeing);
        if self.calculus == Calculus::Exn {
            value["with_handlers"] = self.with_handlers.to_json();
        }
        value
    }

    fn notes(&self) -> String {
        let (calculus, mut text) = (self.calculus, String::new());
        let events: Vec<_> = self.events.iter().map(|(&event, n)| format!("{n} {}", describe_event(event).1)).collect();
        if !events.is_empty() {
            text += &format!("\n{calculus}: {}\n", events.join(", "));
        }
        if self.all.diverge > 0 {
            text += &format!("\n{calculus}: of those that agree, {} diverge\n", self.all.diverge);
        }
        if !self.disagreeing.is_empty() {
            let indices: Vec<_> = self.disagreeing.iter().map(u64::to_string).collect();
            text += &format!("\n{calculus}: to see a disagreement again, give --start one of {}\n", indices.join(" "));
        }
        for (&finding, (count, examples)) in &self.findings {
            text += &format!("\n{calculus}: on {count} programs {}.\n", describe_finding(finding).1);
            for example in examples {
                text += &format!("\n-- The smallest found, of size {}\n{}", example.subject.size(), example.to_text());
            }
        }
        text
    }
}

pub fn summaries_to_text(summaries: &[Summary]) -> String {
    let headings = ["calculus", "programs", "largest"].map(String::from).into_iter();
    let mut rows = vec![headings.chain(VERDICTS.map(|verdict| verdict.to_string())).collect()];
    for summary in summaries {
        rows.push(summary.all.to_row(summary.calculus.name()));
        if summary.calculus == Calculus::Exn {
            rows.push(summary.with_handlers.to_row("  with handlers"));
        }
    }
    table(&rows, "") + &summaries.iter().map(Summary::notes).collect::<String>()
}
