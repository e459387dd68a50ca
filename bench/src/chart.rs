//! An SVG chart of Tertium's run time over its rival's: a bar for each program, on a logarithmic scale.

use crate::measure::Table;
use crate::report::Quantity;

const WIDTH: f64 = 760.0;
const LINE_HEIGHT: f64 = 16.0;
const LABELS_END: f64 = 170.0;
/// Where a ratio of 1 stands, and the length of a factor of 2.
const PARITY: f64 = 530.0;
const OCTAVE: f64 = 60.0;
const OCTAVES: std::ops::RangeInclusive<i32> = -5..=3;
const AHEAD: &str = "#2a7ab0";
const BEHIND: &str = "#d1662b";

fn position(ratio: f64) -> f64 {
    PARITY + OCTAVE * ratio.log2().clamp(f64::from(*OCTAVES.start()), f64::from(*OCTAVES.end()))
}

fn text(x: f64, y: f64, attributes: &str, content: &str) -> String {
    let content = content.replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x=\"{x:.1}\" y=\"{y}\" {attributes}>{content}</text>\n")
}

fn bar(y: f64, label: &str, ratio: f64) -> String {
    let end = position(ratio);
    let (colour, figure_x, anchor) =
        if ratio <= 1.0 { (AHEAD, end - 4.0, "end") } else { (BEHIND, end + 4.0, "start") };
    let (left, top, length) = (end.min(PARITY), y - 10.0, (end - PARITY).abs());
    text(LABELS_END, y, "text-anchor=\"end\"", label)
        + &format!("<rect x=\"{left:.1}\" y=\"{top}\" width=\"{length:.1}\" height=\"12\" fill=\"{colour}\"/>\n")
        + &text(figure_x, y, &format!("text-anchor=\"{anchor}\""), &format!("{ratio:.2}"))
}

fn grid_line(octave: i32, height: f64) -> String {
    let x = position(2f64.powi(octave));
    let label = if octave < 0 { format!("1/{}", 1 << -octave) } else { (1 << octave).to_string() };
    let colour = if octave == 0 { "#555" } else { "#e4e4e4" };
    format!("<path d=\"M{x} 46V{height}\" stroke=\"{colour}\"/>\n") + &text(x, 42.0, "text-anchor=\"middle\"", &label)
}

pub fn svg(tables: &[Table]) -> String {
    let mut bars = String::new();
    let mut y = 40.0;
    for table in tables {
        let peers = Quantity::RunTime.rivals(table);
        let Some(mean) = Quantity::RunTime.mean_ratio(table, &peers) else { continue };
        let names: Vec<_> = peers.iter().map(|peer| peer.name()).collect();
        y += 1.5 * LINE_HEIGHT;
        let heading = format!("{}, against {}: geometric mean {mean:.2}", table.name, names.join(" and "));
        bars += &text(10.0, y, "font-weight=\"bold\"", &heading);
        let mut ratios: Vec<_> =
            table.rows.iter().filter_map(|row| Some((Quantity::RunTime.ratio(row, &peers)?, &row.program))).collect();
        ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (ratio, program) in ratios {
            y += LINE_HEIGHT;
            bars += &bar(y, program, ratio);
        }
    }
    let height = y + LINE_HEIGHT;
    let title = text(
        10.0,
        20.0,
        "font-size=\"14\"",
        "Tertium's run time over the peer's, or the fastest peer's (less is better)",
    );
    let grid: String = OCTAVES.map(|octave| grid_line(octave, height)).collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" font-family=\"sans-serif\" \
         font-size=\"11\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{title}{grid}{bars}</svg>\n"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn draws_a_win_to_the_left_and_a_loss_to_the_right() {
        let chart = svg(&[crate::report::tests::sample()]);
        assert!(chart.contains(&format!("<rect x=\"470.0\" y=\"70\" width=\"60.0\" height=\"12\" fill=\"{AHEAD}\"/>")));
        assert!(
            chart.contains(&format!("<rect x=\"530.0\" y=\"86\" width=\"60.0\" height=\"12\" fill=\"{BEHIND}\"/>"))
        );
        assert!(chart.contains(">b&amp;c<"));
    }
}
