//! A backtrace in words. A place that recurs is given once, where it first comes, with a count.

use super::path::Step;
use super::places::Places;
use rustc_hash::FxHashMap;

/// A place that comes up to so many times is given each time.
const MOST_REPEATS: usize = 3;
/// How many lines a long report keeps at each end.
const KEPT: usize = 40;

/// The lines for these steps, each with its newline. `first` introduces the innermost place.
pub fn report(steps: impl Iterator<Item = Step>, first: &str, places: &mut Places) -> Vec<String> {
    let (mut frames, mut counts) = (Vec::new(), FxHashMap::default());
    for (step, times) in tally(steps) {
        for frame in places.frames(step) {
            *counts.entry(frame).or_insert(0) += times;
            frames.push(Some(frame));
        }
        frames.extend((step == Step::Gap).then_some(None));
    }
    let mut lines = Vec::new();
    for frame in frames {
        let start = if lines.is_empty() { first } else { "called from" };
        match frame.map(|frame| (frame, counts.get(&frame).copied())) {
            None => lines.push("  ... calls that were not kept\n".into()),
            Some((frame, Some(..=MOST_REPEATS))) => lines.push(format!("  {start} {frame}\n")),
            Some((frame, Some(times))) => {
                lines.push(format!("  {start} {frame} ({times} times)\n"));
                counts.remove(&frame);
            }
            Some((_, None)) => {}
        }
    }
    if lines.len() > 2 * KEPT + 1 {
        let hidden = KEPT..lines.len() - KEPT;
        lines.splice(hidden.clone(), [format!("  ... {} more places\n", hidden.len())]);
    }
    lines
}

/// The first few occurrences of each step, of which the last counts the rest. A stack can have a billion frames, but
/// this is no longer than the program allows.
fn tally(steps: impl Iterator<Item = Step>) -> Vec<(Step, usize)> {
    let mut tallied: Vec<(Step, usize)> = Vec::new();
    // For each step, how many entries it has and which is its last.
    let mut entries: FxHashMap<Step, (usize, usize)> = FxHashMap::default();
    // The entry that the step before was added to, which in a deep stack is usually right again.
    let mut recent: Option<usize> = None;
    for step in steps {
        recent = recent.filter(|&at| tallied[at].0 == step).or_else(|| {
            let (count, last) = entries.entry(step).or_default();
            if *count == MOST_REPEATS {
                return Some(*last);
            }
            (*count, *last) = (*count + 1, tallied.len());
            None
        });
        match recent {
            Some(at) => tallied[at].1 += 1,
            None => tallied.push((step, 1)),
        }
    }
    tallied
}
