//! Lines from a terminal, with editing, history and completion, or from a pipe.

use super::top_level::TopLevel;
use crate::pipeline::{Failure, Result};
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Editor};
use std::cell::RefCell;
use std::io::{BufRead, BufReader, IsTerminal, Stdin, stdin};
use std::path::PathBuf;
use tertium_core::decode::decode;
use tertium_runtime::Blocking;

const MOST_REMEMBERED: usize = 1000;

pub enum Line {
    /// With its line break.
    Text(String),
    /// Ctrl-C, which drops the entry that was being typed.
    Cancelled,
    End,
}

pub struct Console<'a> {
    /// Absent if the input is no terminal.
    editor: Option<Editor<Names<'a>, FileHistory>>,
    history: Option<PathBuf>,
    piped: BufReader<Blocking<Stdin>>,
}

fn unreadable(error: impl std::fmt::Display) -> Failure {
    Failure::Request(format!("cannot read the input: {error}"))
}

/// In the folder for state that the XDG specification names.
fn history_file(language: &str) -> Option<PathBuf> {
    let folder = |variable| std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    let state = folder("XDG_STATE_HOME").or_else(|| Some(folder("HOME")?.join(".local/state")))?.join("tertium");
    std::fs::create_dir_all(&state).ok()?;
    Some(state.join(format!("{}.history", language.replace(' ', "-"))))
}

impl<'a> Console<'a> {
    pub fn new(top_level: &'a RefCell<Box<dyn TopLevel>>, language: &str) -> Result<Self> {
        let piped = BufReader::new(Blocking(stdin()));
        if !stdin().is_terminal() {
            return Ok(Console { editor: None, history: None, piped });
        }
        let config =
            rustyline::Config::builder().completion_type(CompletionType::List).max_history_size(MOST_REMEMBERED);
        let mut editor = config.and_then(|config| Editor::with_config(config.build())).map_err(unreadable)?;
        editor.set_helper(Some(Names(top_level)));
        let history = history_file(language);
        // A history that cannot be read or written is no reason to stop.
        history.as_ref().inspect(|path| _ = editor.load_history(path));
        Ok(Console { editor: Some(editor), history, piped })
    }

    pub fn read(&mut self, continued: bool) -> Result<Line> {
        let Some(editor) = &mut self.editor else {
            let mut bytes = Vec::new();
            if self.piped.read_until(b'\n', &mut bytes).map_err(unreadable)? == 0 {
                return Ok(Line::End);
            }
            return decode("<stdin>", &bytes).map(Line::Text).map_err(|error| Failure::Request(error.message));
        };
        match editor.readline(if continued { "= " } else { "- " }) {
            Ok(line) => Ok(Line::Text(line + "\n")),
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => Ok(Line::Cancelled),
            Err(error) => Err(unreadable(error)),
        }
    }

    pub fn remember(&mut self, entry: &str) {
        if let Some(editor) = &mut self.editor {
            _ = editor.add_history_entry(entry);
            self.history.as_ref().inspect(|path| _ = editor.append_history(path));
        }
    }
}

struct Names<'a>(&'a RefCell<Box<dyn TopLevel>>);

impl Completer for Names<'_> {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &rustyline::Context) -> rustyline::Result<(usize, Vec<String>)> {
        let before = &line[..cursor];
        if before.matches('"').count() % 2 == 1 {
            let (start, files) = FilenameCompleter::new().complete_path(line, cursor)?;
            return Ok((start, files.into_iter().map(|file| file.replacement).collect()));
        }
        let start =
            before.trim_end_matches(|it: char| it.is_alphanumeric() && !"λμ".contains(it) || "_'.".contains(it)).len();
        let mut parts: Vec<&str> = before[start..].split('.').collect();
        let prefix = parts.pop().unwrap_or_default();
        let mut names = self.0.borrow_mut().names(&parts);
        names.retain(|name| name.starts_with(prefix));
        names.sort();
        names.dedup();
        Ok((cursor - prefix.len(), names))
    }
}

impl rustyline::hint::Hinter for Names<'_> {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Names<'_> {}
impl rustyline::validate::Validator for Names<'_> {}
impl rustyline::Helper for Names<'_> {}
