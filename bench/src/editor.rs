//! How long `tertium lsp` takes to answer after an edit to one file of a large project.

use std::fmt::Write as _;
use std::io::{self, BufReader};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;
use std::{fs, iter};

use lsp_server::{Message, Notification, Request};
use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use serde_json::{Value, json};

pub const NAME: &str = "editor";

const LINES: usize = 20_000;
const EDITS: usize = 20;

/// One file of the project. `@@` is its number, and `^^` that of the file before it.
const PART: &str = include_str!("editor.sml");

fn part(number: usize) -> String {
    PART.replace("^^", &(number - 1).to_string()).replace("@@", &number.to_string())
}

/// Writes the sources with an `.mlb` or a `.cm` file, and gives the number of parts.
fn write_project(folder: &Path, extension: &str) -> io::Result<usize> {
    let parts = LINES.div_ceil(PART.lines().count());
    fs::create_dir_all(folder)?;
    fs::write(folder.join("part0.sml"), "structure Part0 = struct fun measure (_ : string) = 0 end\n")?;
    (1..=parts).try_for_each(|number| fs::write(folder.join(format!("part{number}.sml")), part(number)))?;
    let head = if extension == "cm" { "Group is $/basis.cm" } else { "$(SML_LIB)/basis/basis.mlb" };
    let members = (0..=parts).map(|number| format!("\npart{number}.sml"));
    fs::write(
        folder.join("project").with_extension(extension),
        String::from_iter(iter::once(head.into()).chain(members)),
    )?;
    Ok(parts)
}

struct Editor {
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    uri: String,
    version: usize,
}

impl Editor {
    fn notify(&mut self, method: &str, params: Value) -> io::Result<()> {
        Message::from(Notification::new(method.into(), params)).write(&mut self.input)
    }

    fn receive<T>(&mut self, mut wanted: impl FnMut(Message) -> Option<T>) -> io::Result<T> {
        loop {
            let message = Message::read(&mut self.output)?.ok_or_else(|| io::Error::other("the server has ended"))?;
            if let Some(found) = wanted(message) {
                return Ok(found);
            }
        }
    }

    fn ask(&mut self, method: &str, params: Value) -> io::Result<Value> {
        Message::from(Request::new(0.into(), method.into(), params)).write(&mut self.input)?;
        let response = self.receive(|it| if let Message::Response(response) = it { Some(response) } else { None })?;
        response.response_result.map_err(|error| io::Error::other(error.message))
    }

    /// Waits for the diagnostics of the last edit, which must be so many.
    fn diagnostics(&mut self, count: usize) -> io::Result<()> {
        let version = self.version;
        let found = self.receive(|message| match message {
            Message::Notification(it) if it.params["version"] == version => {
                it.params["diagnostics"].as_array().cloned()
            }
            _ => None,
        })?;
        if found.len() == count { Ok(()) } else { Err(io::Error::other(format!("wrong diagnostics: {found:?}"))) }
    }

    fn edit(&mut self, text: &str, diagnostics: usize) -> io::Result<()> {
        self.version += 1;
        let document = json!({ "uri": self.uri, "version": self.version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        )?;
        self.diagnostics(diagnostics)
    }

    /// Asks about the end of a text, and requires that the answer mentions `expected`.
    fn ask_at_end(&mut self, method: &str, text: &str, expected: &str) -> io::Result<()> {
        let position = json!({ "line": text.lines().count() - 1, "character": text.lines().last().map(str::len) });
        let answer = self.ask(method, json!({ "textDocument": { "uri": self.uri }, "position": position }))?;
        if answer.to_string().contains(expected) {
            Ok(())
        } else {
            Err(io::Error::other(format!("wrong answer: {answer}")))
        }
    }
}

fn timed(times: &mut Vec<f64>, work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    let start = Instant::now();
    work().map(|()| times.push(start.elapsed().as_secs_f64() * 1e3))
}

const ROWS: [&str; 6] = [
    "diagnostics on opening the file",
    "diagnostics after an edit that leaves no error",
    "diagnostics after an edit that makes a type error",
    "the first hover after an edit",
    "a further hover",
    "completion",
];

/// The milliseconds of each of the `ROWS`, for the file in the middle of the project.
fn session(editor: &mut Editor, number: usize) -> io::Result<[Vec<f64>; 6]> {
    let mut times: [Vec<f64>; 6] = Default::default();
    editor.ask("initialize", json!({ "capabilities": {} }))?;
    let document = json!({ "uri": editor.uri, "languageId": "sml", "version": 0, "text": part(number) });
    timed(&mut times[0], || {
        editor.notify("textDocument/didOpen", json!({ "textDocument": document }))?;
        editor.diagnostics(0)
    })?;
    for edit in 0..EDITS {
        let text = format!("{}structure Edit{edit} = struct val f = Part{number}.measure", part(number));
        timed(&mut times[2], || editor.edit(&format!("{text} {edit} end"), 1))?;
        timed(&mut times[1], || editor.edit(&format!("{text} end"), 0))?;
        timed(&mut times[3], || editor.ask_at_end("textDocument/hover", &text, "string -> int"))?;
        timed(&mut times[4], || editor.ask_at_end("textDocument/hover", &text, "string -> int"))?;
        timed(&mut times[5], || editor.ask_at_end("textDocument/completion", &text, "simplify"))?;
    }
    editor.ask("shutdown", Value::Null).map(|_| times)
}

/// A Markdown table. The projects are written under `cache`.
pub fn measure(tertium: &Path, cache: &Path) -> io::Result<String> {
    let mut columns = Vec::new();
    for extension in ["mlb", "cm"] {
        let folder = cache.join(NAME).join(extension);
        let number = write_project(&folder, extension)? / 2;
        let path = folder.join(format!("part{number}.sml"));
        let uri =
            format!("file://{}", percent_encode(path.as_os_str().as_bytes(), NON_ALPHANUMERIC)).replace("%2F", "/");
        let mut server = Command::new(tertium).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, output) = server.stdin.take().zip(server.stdout.take()).expect("both are pipes");
        // The server ends with its input.
        let times = session(&mut Editor { input, output: BufReader::new(output), uri, version: 0 }, number);
        server.wait()?;
        columns.push(times?);
    }
    let mut table = format!(
        "## {NAME}\n\nMilliseconds, in a project of {LINES} lines: the median of {EDITS} edits, and the worst.\n\n"
    );
    table += "| Wait for | .mlb | worst | .cm | worst |\n| --- | ---: | ---: | ---: | ---: |\n";
    for (row, name) in ROWS.iter().enumerate() {
        _ = write!(table, "| {name} |");
        for times in columns.iter_mut().map(|column| &mut column[row]) {
            times.sort_by(f64::total_cmp);
            _ = write!(table, " {:.1} | {:.1} |", times[times.len() / 2], times[times.len() - 1]);
        }
        table.push('\n');
    }
    Ok(table)
}
