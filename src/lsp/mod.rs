//! The language server. Only this folder knows the protocol, and it calls nothing after the front ends.
//!
//! One thread reads messages. Another handles them in order, and checks once for a run of edits.

mod analysis;
mod client;
mod documents;
mod projects;
mod publish;
mod requests;
mod stamps;
mod text;
mod uri;
mod workspace;

use crate::pipeline::{Failure, Settings, with_large_stack};
use crate::terminal::{Status, Stop, Terminal};
use client::Client;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidOpenTextDocument, Exit, Notification as _, PublishDiagnostics,
};
use lsp_types::request::{Completion, Initialize, Request as _, Shutdown};
use publish::Publisher;
use requests::Refusal;
use serde_json::Value;
use std::io::{self, BufReader};
use std::sync::mpsc::{self, Receiver};
use tertium_runtime::Blocking;
use workspace::Workspace;

enum State {
    Starting(Settings),
    Serving(Box<Workspace>),
    ShutDown,
}

struct Server<'a> {
    terminal: &'a Terminal,
    state: State,
    publisher: Publisher,
}

/// Serves until `exit` or the end of the input. The status is 0 if `shutdown` came first.
pub fn serve(settings: Settings, terminal: &Terminal) -> Status {
    // What is kept between messages is as deep as the syntax, so it is dropped on the large stack too.
    with_large_stack(|| {
        let mut server = Server { terminal, state: State::Starting(settings), publisher: Publisher::default() };
        Ok(server.run(&listen()).map(|()| u8::from(!matches!(server.state, State::ShutDown))))
    })?
}

fn listen() -> Receiver<io::Result<Message>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = BufReader::new(Blocking(io::stdin()));
        while let Some(message) = Message::read(&mut input).transpose() {
            let is_lost = message.as_ref().is_err_and(|error| error.kind() != io::ErrorKind::InvalidData);
            if sender.send(message).is_err() || is_lost {
                break;
            }
        }
    });
    receiver
}

fn method(message: &io::Result<Message>) -> &str {
    match message {
        Ok(Message::Request(Request { method, .. }) | Message::Notification(Notification { method, .. })) => method,
        _ => "",
    }
}

/// Turns a panic into its message.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    with_large_stack(|| Ok(work())).map_err(|failure| match failure {
        Failure::Internal(message) | Failure::Request(message) => format!("internal error: {message}"),
        Failure::Refused => "internal error".into(),
    })
}

impl Server<'_> {
    fn run(&mut self, messages: &Receiver<io::Result<Message>>) -> Result<(), Stop> {
        let mut next = None;
        while let Some(message) = next.take().or_else(|| messages.recv().ok()) {
            let last = method(&message).to_owned();
            match message {
                Ok(Message::Notification(_)) if last == Exit::METHOD => break,
                Ok(Message::Notification(notification)) => self.notice(notification),
                Ok(Message::Request(request)) => self.respond(request)?,
                Ok(Message::Response(_)) => {}
                Err(error) => self.terminal.say(&format!("a message was passed over: {error:.200}")),
            }
            next = messages.try_recv().ok();
            // Checking waits for the rest of a burst, and for what someone who types is waiting for.
            let can_wait = next.as_ref().map(method).is_some_and(|next| match next {
                DidChangeTextDocument::METHOD => last != DidOpenTextDocument::METHOD,
                DidOpenTextDocument::METHOD | Completion::METHOD => true,
                _ => false,
            });
            if !can_wait {
                self.publish()?;
            }
        }
        Ok(())
    }

    fn send(&self, message: impl Into<Message>) -> Result<(), Stop> {
        let mut bytes = Vec::new();
        message.into().write(&mut bytes).map_err(Stop::Output)?;
        self.terminal.print(bytes)
    }

    fn notice(&mut self, Notification { method, params }: Notification) {
        if let State::Serving(workspace) = &mut self.state
            && let Err(fault) =
                guarded(|| workspace.notice(&method, params).map_err(|error| error.to_string())).flatten()
        {
            self.terminal.say(&format!("`{method}` was passed over: {fault}"));
        }
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> Result<(), Stop> {
        let answer = guarded(|| self.answer(&method, params));
        self.send(match answer.unwrap_or_else(|fault| Err((ErrorCode::InternalError, fault))) {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        })
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        match (&mut self.state, method) {
            (State::Starting(settings), Initialize::METHOD) => {
                let client = Client::new(&params);
                let greeting = client.greeting();
                self.state = State::Serving(Box::new(Workspace::new(settings.clone(), client)));
                Ok(greeting)
            }
            (State::Starting(_), _) => Err((ErrorCode::ServerNotInitialized, "`initialize` comes first".into())),
            (State::ShutDown, _) => Err((ErrorCode::InvalidRequest, "only `exit` comes after `shutdown`".into())),
            (State::Serving(_), Initialize::METHOD) => {
                Err((ErrorCode::InvalidRequest, "`initialize` comes once".into()))
            }
            (State::Serving(_), Shutdown::METHOD) => {
                self.state = State::ShutDown;
                Ok(Value::Null)
            }
            (State::Serving(workspace), _) => requests::answer(workspace, method, params),
        }
    }

    fn publish(&mut self) -> Result<(), Stop> {
        let State::Serving(workspace) = &mut self.state else { return Ok(()) };
        let changes = guarded(|| self.publisher.changes(workspace)).inspect_err(|fault| self.terminal.say(fault));
        let mut changes = changes.into_iter().flatten();
        changes.try_for_each(|params| self.send(Notification::new(PublishDiagnostics::METHOD.into(), params)))
    }
}
