//! Markdown tables. Every ratio is Tertium's figure over a peer's, so below 1 Tertium is ahead.

use crate::compiler::Compiler;
use crate::measure::{Figures, Row, Table};

#[derive(Clone, Copy)]
pub enum Quantity {
    RunTime,
    CompileTime,
    PeakMemory,
}

impl Quantity {
    fn title(self) -> &'static str {
        match self {
            Self::RunTime => "Run time (s)",
            Self::CompileTime => "Compile time (s)",
            Self::PeakMemory => "Peak memory (MB)",
        }
    }

    fn of(self, row: &Row, compiler: Compiler) -> Option<f64> {
        let (_, result) = row.results.iter().find(|(measured, _)| *measured == compiler)?;
        let Figures { run_seconds, compile_seconds, peak_megabytes } = *result.as_ref().ok()?;
        match self {
            Self::RunTime => run_seconds,
            Self::CompileTime => compile_seconds,
            Self::PeakMemory => peak_megabytes,
        }
    }

    fn show(self, figure: f64) -> String {
        match self {
            Self::RunTime | Self::CompileTime => format!("{figure:.3}"),
            Self::PeakMemory => format!("{figure:.1}"),
        }
    }

    /// Tertium's figure over a peer's, for the peer against which it does worst.
    pub fn ratio(self, row: &Row, peers: &[Compiler]) -> Option<f64> {
        peers.iter().filter_map(|&peer| Some(self.of(row, peer.opponent())? / self.of(row, peer)?)).reduce(f64::max)
    }

    /// The geometric mean of the ratios that there are.
    pub fn mean_ratio(self, table: &Table, peers: &[Compiler]) -> Option<f64> {
        let logs: Vec<f64> = table.rows.iter().filter_map(|row| self.ratio(row, peers)).map(f64::ln).collect();
        (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
    }

    /// The compilers that have a figure in a table.
    fn compilers(self, table: &Table) -> Vec<Compiler> {
        let measured = |compiler: &Compiler| table.rows.iter().any(|row| self.of(row, *compiler).is_some());
        Compiler::all().filter(measured).collect()
    }

    fn peers(self, table: &Table) -> Vec<Compiler> {
        let all = self.compilers(table);
        all.iter().copied().filter(|peer| !peer.is_under_test() && all.contains(&peer.opponent())).collect()
    }

    /// Whom Tertium has to beat: MLton where it ran, and otherwise every peer but Tertium's own baseline.
    pub fn rivals(self, table: &Table) -> Vec<Compiler> {
        let peers = self.peers(table);
        let has_mlton = peers.contains(&Compiler::Mlton);
        let is_rival = |&peer: &Compiler| if has_mlton { peer == Compiler::Mlton } else { peer != Compiler::Baseline };
        peers.into_iter().filter(is_rival).collect()
    }
}

pub fn markdown(table: &Table) -> String {
    let quantities = [Quantity::RunTime, Quantity::CompileTime, Quantity::PeakMemory];
    let mut parts = vec![format!("### {}\n", table.name)];
    parts.extend(quantities.into_iter().filter_map(|quantity| figures(table, quantity)));
    let notes: String = table.rows.iter().flat_map(notes).collect();
    parts.extend((!notes.is_empty()).then_some(notes));
    parts.join("\n")
}

fn figures(table: &Table, quantity: Quantity) -> Option<String> {
    let (compilers, peers, strongest) = (quantity.compilers(table), quantity.peers(table), quantity.rivals(table));
    compilers.first()?;
    let mut rivals: Vec<(&str, &[Compiler])> = peers.chunks(1).map(|peer| (peer[0].name(), peer)).collect();
    if strongest.len() > 1 {
        rivals.push(("best peer", &strongest));
    }
    let line = |first: &str, figure: &dyn Fn(Compiler) -> String, ratio: &dyn Fn(&str, &[Compiler]) -> String| {
        let cells = compilers.iter().map(|&c| figure(c)).chain(rivals.iter().map(|(name, peers)| ratio(name, peers)));
        format!("| {first} | {} |\n", cells.collect::<Vec<_>>().join(" | "))
    };
    let show_ratio = |ratio: Option<f64>| ratio.map_or("–".to_owned(), |ratio| format!("{ratio:.2}"));
    let mut text = line(quantity.title(), &|compiler| compiler.name().to_owned(), &|name, _| format!("÷ {name}"));
    text += &line("---", &|_| "---:".to_owned(), &|_, _| "---:".to_owned());
    for row in &table.rows {
        let figure = |compiler| quantity.of(row, compiler).map_or("–".to_owned(), |figure| quantity.show(figure));
        text += &line(&row.program, &figure, &|_, peers| show_ratio(quantity.ratio(row, peers)));
    }
    if table.rows.len() > 1 && !rivals.is_empty() {
        let mean = |_: &str, peers: &[Compiler]| format!("**{}**", show_ratio(quantity.mean_ratio(table, peers)));
        text += &line("**geometric mean**", &|_| String::new(), &mean);
    }
    Some(text)
}

fn notes(row: &Row) -> Vec<String> {
    let failures = row.results.iter().filter_map(|(compiler, result)| Some((compiler.name(), result.as_ref().err()?)));
    let mut notes: Vec<_> =
        failures.map(|(name, why)| format!("- {} is left out for {name}: {why}.\n", row.program)).collect();
    if !row.checked && notes.len() < row.results.len() {
        notes.push(format!("- {} has no `.ok` file and no second output to be checked against.\n", row.program));
    }
    notes
}

#[cfg(test)]
pub mod tests {
    use super::*;

    pub fn sample() -> Table {
        let ran = |seconds| Ok(Figures { run_seconds: Some(seconds), ..Figures::default() });
        let row = |program: &str, results: [Result<Figures, String>; 3]| Row {
            program: program.to_owned(),
            results: [Compiler::Tertium, Compiler::Polyml, Compiler::Smlnj].into_iter().zip(results).collect(),
            checked: true,
        };
        let rows = vec![
            row("a", [ran(1.0), ran(8.0), ran(2.0)]),
            row("b&c", [ran(2.0), ran(1.0), Err("takes over 9 s".to_owned())]),
        ];
        Table { name: "sample".to_owned(), rows }
    }

    #[test]
    fn shows_ratios_means_and_what_is_missing() {
        let expected = "\
### sample

| Run time (s) | Tertium | Poly/ML | SML/NJ | ÷ Poly/ML | ÷ SML/NJ | ÷ best peer |
| --- | ---: | ---: | ---: | ---: | ---: | ---: |
| a | 1.000 | 8.000 | 2.000 | 0.12 | 0.50 | 0.50 |
| b&c | 2.000 | 1.000 | – | 2.00 | – | 2.00 |
| **geometric mean** |  |  |  | **0.50** | **0.50** | **1.00** |

- b&c is left out for SML/NJ: takes over 9 s.
";
        assert_eq!(markdown(&sample()), expected);
    }

    #[test]
    fn each_mlton_meets_the_tertium_with_its_own_int() {
        let compilers = [Compiler::Tertium, Compiler::Tertium32, Compiler::Mlton, Compiler::Mlton64];
        let ran = [1.0, 3.0, 6.0, 4.0].map(|seconds| Ok(Figures { run_seconds: Some(seconds), ..Figures::default() }));
        let row = Row { program: "a".to_owned(), results: compilers.into_iter().zip(ran).collect(), checked: true };
        let text = markdown(&Table { name: "sample".to_owned(), rows: vec![row] });
        assert!(text.contains("| ÷ MLton | ÷ MLton 64 |\n") && text.ends_with("| 0.50 | 0.25 |\n"), "{text}");
    }
}
