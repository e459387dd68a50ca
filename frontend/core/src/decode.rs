//! Reads source files as people save them. Every front end sees UTF-8 with `\n` line ends and no `#!` line.

use crate::diagnostic::Diagnostic;
use std::io::{self, Read};
use std::path::Path;

const MAX_FILE_MEGABYTES: u64 = 64;

/// The text of a file. An error has no label, so that the caller can add where the file was asked for.
pub fn read_file(path: &Path) -> Result<String, Diagnostic> {
    let name = path.display().to_string();
    if path.is_dir() {
        let error = Diagnostic::error(format!("`{name}` is a folder, not a source file"));
        return Err(error.hint("name the files in it, or an .mlb file that lists them"));
    }
    match std::fs::File::open(path) {
        Ok(file) => read(&name, file),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(missing(&name, path)),
        Err(error) => Err(unreadable(&name, &error)),
    }
}

/// The first line of a file that starts with `#!`, as far as the system reads it. A pipe is left unread.
pub fn interpreter_line(path: &Path) -> Option<String> {
    let mut start = Vec::new();
    path.is_file().then(|| std::fs::File::open(path))?.and_then(|file| file.take(256).read_to_end(&mut start)).ok()?;
    String::from_utf8_lossy(&start).strip_prefix("#!").map(|rest| rest.lines().next().unwrap_or_default().into())
}

/// The text of a stream, which messages call `name`.
pub fn read(name: &str, stream: impl Read) -> Result<String, Diagnostic> {
    let mut bytes = Vec::new();
    let one_too_many = (MAX_FILE_MEGABYTES << 20) + 1;
    stream.take(one_too_many).read_to_end(&mut bytes).map_err(|error| unreadable(name, &error))?;
    decode(name, &bytes)
}

pub fn decode(name: &str, bytes: &[u8]) -> Result<String, Diagnostic> {
    if bytes.len() as u64 > MAX_FILE_MEGABYTES << 20 {
        return Err(Diagnostic::error(format!("`{name}` is over the file size limit of {MAX_FILE_MEGABYTES} MB")));
    }
    let text = match wide_encoding(bytes) {
        Some(encoding) => encoding.decode(bytes).ok_or_else(|| {
            let error = format!("`{name}` starts as UTF-{} but is cut short or damaged", 8 * encoding.unit);
            Diagnostic::error(error).hint("save it as UTF-8")
        })?,
        None if bytes.contains(&0) && str::from_utf8(bytes).is_err() => {
            return Err(Diagnostic::error(format!("`{name}` is a binary file, not source text")));
        }
        None => utf8_or_latin1(bytes),
    };
    Ok(clean(&text))
}

fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read `{name}`: {}", describe(error)))
}

/// The system's words for an error, without its number.
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}

fn missing(name: &str, path: &Path) -> Diagnostic {
    let error = Diagnostic::error(format!("cannot read `{name}`: no such file"));
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let neighbours: Vec<String> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    let wanted = path.file_name().unwrap_or_default().to_string_lossy();
    let extended = neighbours.iter().filter(|other| Path::new(other).file_stem() == path.file_name()).min();
    let similar = || crate::diagnostic::nearest(&wanted, neighbours.iter().map(String::as_str));
    match extended.map(String::as_str).or_else(similar).filter(|near| *near != wanted) {
        Some(near) => error.hint(format!("did you mean `{}`?", path.with_file_name(near).display())),
        None => error,
    }
}

/// UTF-16 or UTF-32.
#[derive(Clone, Copy)]
struct WideEncoding {
    unit: usize,
    big_endian: bool,
}

fn wide_encoding(bytes: &[u8]) -> Option<WideEncoding> {
    // Without a byte-order mark, UTF-16 shows in the zero halves of its ASCII characters.
    let pairs = || bytes.chunks_exact(2).take(256);
    let mostly_zero = |half: usize| 2 * pairs().filter(|p| p[half] == 0 && p[1 - half] != 0).count() > pairs().count();
    let (unit, big_endian) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => (4, false),
        [0, 0, 0xFE, 0xFF, ..] => (4, true),
        [0xFF, 0xFE, ..] => (2, false),
        [0xFE, 0xFF, ..] => (2, true),
        _ if mostly_zero(1) => (2, false),
        _ if mostly_zero(0) => (2, true),
        _ => return None,
    };
    Some(WideEncoding { unit, big_endian })
}

impl WideEncoding {
    fn decode(self, bytes: &[u8]) -> Option<String> {
        if !bytes.len().is_multiple_of(self.unit) {
            return None;
        }
        let append = |number: u32, byte: &u8| number << 8 | u32::from(*byte);
        let units = bytes.chunks(self.unit).map(|unit| match self.big_endian {
            true => unit.iter().fold(0, append),
            false => unit.iter().rfold(0, append),
        });
        match self.unit {
            2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
            _ => units.map(char::from_u32).collect(),
        }
    }
}

/// A byte that is no part of UTF-8 is read as Latin-1, with the characters that Windows adds to it.
fn utf8_or_latin1(bytes: &[u8]) -> String {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        let latin1 = |&byte: &u8| FROM_0X80.chars().nth(usize::from(byte) - 0x80).unwrap_or(byte.into());
        text.extend(chunk.invalid().iter().map(latin1));
    }
    text
}

/// A text without its byte-order mark, carriage returns and `#!` line. Every line keeps its number.
pub fn clean(text: &str) -> String {
    const END_OF_DOS_FILE: char = '\x1a';
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(END_OF_DOS_FILE);
    let mut text = text.replace("\r\n", "\n").replace('\r', "\n");
    if text.starts_with("#!") {
        text.drain(..text.find('\n').unwrap_or(text.len()));
    }
    text
}
