//! An editor with a folder of its own. A place in a text is written as `before‸after`, with enough on each side to find it.

use crate::support::{PATIENCE, Scratch, compiler};
use lsp_server::Message;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::{BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};

pub struct Editor {
    pub scratch: Scratch,
    server: Child,
    messages: Receiver<Message>,
    texts: HashMap<String, String>,
    /// The last diagnostics that were published for each file.
    published: HashMap<String, Value>,
    version: i32,
    pub capabilities: Value,
}

impl Editor {
    pub fn unstarted(arguments: &[&str]) -> Editor {
        let scratch = Scratch::new();
        // It ends the search for projects.
        scratch.write(".git", "");
        let mut command = Command::new(compiler());
        command.arg("lsp").args(arguments).current_dir(scratch.path());
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) = (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| Message::read(&mut output).unwrap()).try_for_each(|it| sender.send(it).ok())
        });
        let (texts, published, version, capabilities) = Default::default();
        Editor { scratch, server, messages, texts, published, version, capabilities }
    }

    pub fn with(arguments: &[&str], capabilities: Value) -> Editor {
        let mut editor = Editor::unstarted(arguments);
        let params = json!({ "capabilities": capabilities, "rootUri": editor.uri("") });
        editor.capabilities = editor.ask("initialize", params)["capabilities"].take();
        editor.notify("initialized", json!({}));
        editor
    }

    /// With these files on disk.
    pub fn new(files: &[(&str, &str)]) -> Editor {
        let editor = Editor::with(&[], json!({}));
        files.iter().for_each(|(name, text)| _ = editor.scratch.write(name, text));
        editor
    }

    /// With one text open, which is not on disk.
    pub fn on(name: &str, text: &str) -> Editor {
        let mut editor = Editor::new(&[]);
        editor.open(name, text);
        editor
    }

    pub fn uri(&self, name: &str) -> String {
        let folder = self.scratch.path().canonicalize().unwrap();
        if name.contains(':') { name.into() } else { format!("file://{}/{name}", folder.display()) }
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    fn send(&mut self, message: Value) {
        let text = message.to_string();
        self.write(format!("Content-Length: {}\r\n\r\n{text}", text.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    /// The result, or the code of the error.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, i32> {
        self.send(json!({ "jsonrpc": "2.0", "id": "a", "method": method, "params": params }));
        loop {
            match self.messages.recv_timeout(PATIENCE).expect("the server answers") {
                Message::Response(response) => return response.response_result.map_err(|error| error.code),
                Message::Notification(it) => {
                    _ = self.published.insert(it.params["uri"].as_str().unwrap().into(), it.params)
                }
                Message::Request(request) => panic!("the server asks {request:?}"),
            }
        }
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        self.request(method, params).unwrap()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.texts.insert(name.into(), text.into());
        let document = json!({ "uri": self.uri(name), "languageId": "", "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn open_saved(&mut self, name: &str) {
        self.open(name, &std::fs::read_to_string(self.scratch.path().join(name)).unwrap());
    }

    pub fn change(&mut self, name: &str, changes: Value) {
        self.version += 1;
        let document = json!({ "uri": self.uri(name), "version": self.version });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    }

    pub fn replace(&mut self, name: &str, text: &str) {
        self.texts.insert(name.into(), text.into());
        self.change(name, json!([{ "text": text }]));
    }

    pub fn tell(&mut self, event: &str, name: &str) {
        self.notify(&format!("textDocument/{event}"), json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// The last notification about a file, once all that are due have come.
    pub fn published(&mut self, name: &str) -> Value {
        assert_eq!(self.request("test/wait", Value::Null), Err(-32601));
        self.published.get(&self.uri(name)).cloned().unwrap_or_else(|| json!({ "diagnostics": [] }))
    }

    /// Each as its start and the first line of its message.
    pub fn diagnostics(&mut self, name: &str) -> Vec<String> {
        let shown =
            |it: &Value| format!("{} {}", start(&it["range"]), it["message"].as_str().unwrap().lines().next().unwrap());
        self.published(name)["diagnostics"].as_array().unwrap().iter().map(shown).collect()
    }

    #[track_caller]
    pub fn place(&self, name: &str, place: &str) -> Value {
        let (text, (before, after)) = (&self.texts[name], place.split_once('‸').unwrap());
        let offset = text.find(&format!("{before}{after}")).expect("the text has the place") + before.len();
        let lines: Vec<_> = text[..offset].split('\n').collect();
        let position = json!({ "line": lines.len() - 1, "character": lines[lines.len() - 1].encode_utf16().count() });
        json!({ "textDocument": { "uri": self.uri(name) }, "position": position })
    }

    #[track_caller]
    pub fn at(&mut self, question: &str, name: &str, place: &str) -> Value {
        self.ask(&format!("textDocument/{question}"), self.place(name, place))
    }

    #[track_caller]
    pub fn hover(&mut self, name: &str, place: &str) -> String {
        self.at("hover", name, place)["contents"]["value"].as_str().unwrap_or_default().into()
    }

    /// As `FILE:LINE:COLUMN`, counted from 0, with spaces between.
    pub fn shown(&self, locations: &Value) -> String {
        let file = |it: &Value| it["uri"].as_str().unwrap().replace(&self.uri(""), "");
        let shown =
            locations.as_array().into_iter().flatten().map(|it| format!("{}:{}", file(it), start(&it["range"])));
        shown.collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    pub fn locations(&mut self, question: &str, name: &str, place: &str) -> String {
        let locations = self.at(question, name, place);
        self.shown(&locations)
    }

    #[track_caller]
    pub fn completions(&mut self, name: &str, place: &str) -> Vec<String> {
        let items = self.at("completion", name, place);
        items.as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap().into()).collect()
    }

    pub fn symbols(&mut self, name: &str) -> Value {
        self.ask("textDocument/documentSymbol", json!({ "textDocument": { "uri": self.uri(name) } }))
    }

    pub fn symbol_names(&mut self, name: &str) -> String {
        let symbols = self.symbols(name);
        symbols.as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap()).collect::<Vec<_>>().join(" ")
    }

    /// Ends the input, and gives the status and all that was written to standard error.
    pub fn finish(mut self) -> (Option<i32>, String) {
        let mut said = String::new();
        drop(self.server.stdin.take());
        self.server.stderr.take().unwrap().read_to_string(&mut said).unwrap();
        (self.server.wait().unwrap().code(), said)
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

pub fn start(range: &Value) -> String {
    format!("{}:{}", range["start"]["line"], range["start"]["character"])
}

pub const NONE: [&str; 0] = [];
