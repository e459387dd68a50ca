//! The options between `@MLton` and `--` that MLton's executables take before their own arguments.

use crate::limits::Size;

/// Those that only tune MLton's runtime, or make it talk, with whether each takes a value.
const IGNORED: &[(&str, bool)] = &[
    ("copy-generational-ratio", true),
    ("copy-ratio", true),
    ("fixed-heap", true),
    ("gc-messages", false),
    ("gc-summary", false),
    ("gc-summary-file", true),
    ("grow-ratio", true),
    ("hash-cons", true),
    ("live-ratio", true),
    ("mark-compact-generational-ratio", true),
    ("mark-compact-ratio", true),
    ("may-page-heap", true),
    ("no-load-world", false),
    ("nursery-ratio", true),
    ("ram-slop", true),
    ("stack-current-grow-ratio", true),
    ("stack-current-max-reserved-ratio", true),
    ("stack-current-permit-ratio", true),
    ("stack-current-shrink-ratio", true),
    ("stack-max-reserved-ratio", true),
    ("stack-shrink-ratio", true),
    ("use-mmap", true),
];

#[derive(Clone, Copy, Debug, Default)]
pub struct MltonOptions {
    pub max_heap: Option<Size>,
    /// Whether any later `@MLton` is an argument like the others.
    pub stopped: bool,
}

/// A size such as `0.5g`.
fn size(text: &str) -> Option<usize> {
    let shift =
        ["k", "m", "g"].iter().position(|unit| text.to_ascii_lowercase().ends_with(unit)).map(|at| 10 * (at + 1));
    let number: f64 = text[..text.len() - usize::from(shift.is_some())].parse().ok()?;
    (number >= 0.0).then(|| (number * (1u64 << shift.unwrap_or(0)) as f64) as usize)
}

impl MltonOptions {
    pub fn read<'a>(&mut self, mut words: impl Iterator<Item = &'a str>) -> Result<(), String> {
        while let Some(name) = words.next() {
            let mut value = || words.next().ok_or_else(|| format!("the runtime option `{name}` needs a value"));
            match (name, IGNORED.iter().find(|option| option.0 == name)) {
                ("stop", _) => self.stopped = true,
                ("max-heap", _) => {
                    let bytes =
                        size(value()?).ok_or("the runtime option `max-heap` takes a size, like 512m or 0.5g")?;
                    self.max_heap = (bytes > 0).then_some(Size(bytes));
                }
                (_, Some((_, true))) => _ = value()?,
                (_, Some((_, false))) => {}
                (_, None) => return Err(format!("the runtime option `{name}` is not supported")),
            }
        }
        Ok(())
    }

    /// Reads and removes the groups of options that follow the program's name.
    pub fn take_from(&mut self, arguments: &mut Vec<Vec<u8>>) -> Result<(), String> {
        while !self.stopped && arguments.get(1).is_some_and(|word| word == b"@MLton") {
            let end = (2..arguments.len()).find(|&at| arguments[at] == b"--").ok_or("`@MLton` is not ended by `--`")?;
            let words: Vec<_> =
                arguments.drain(1..=end).map(|word| String::from_utf8_lossy(&word).into_owned()).collect();
            self.read(words[1..words.len() - 1].iter().map(String::as_str))?;
        }
        Ok(())
    }
}
