//! The command line. Each subcommand has a file of its own, with its arguments and an `execute`.

mod adequacy;
mod build;
mod check;
mod compare;
mod cps;
mod dump;
mod export;
mod format;
mod lsp;
mod mlton;
mod options;
mod output;
mod repl;
mod run;
mod trace;

use crate::terminal::{Stop, Terminal};
use clap::{ColorChoice, CommandFactory, Parser, Subcommand};
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;
use tertium_runtime::Outcome;

const EXAMPLES: &str = "\
Examples:
  tertium run -e '⟨y. 1 + raise (y 41) | x. x + 1⟩'    Run a term
  tertium program.lam                                 `run` may be left out
  tertium run lib.sml main.sml -- one two             Run Standard ML, with arguments
  tertium build main.sml -o main                      Make an executable
  tertium                                             Start the Standard ML top level
  tertium check project.mlb                           Print the types, and run nothing
  tertium dump --stage optimized program.lam          Show the optimised CPS
  tertium adequacy program.lam                        Compare native code with the papers' semantics

Exit status:
  0 a result, 1 an uncaught exception, 2 a refused program or a wrong call, 3 out of heap or stack";

/// A native compiler for Standard ML and for calculi of handlers, laziness and value recursion
#[derive(Parser)]
#[command(name = "tertium", version, after_help = EXAMPLES, args_override_self = true)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// When to colour diagnostics and traces; `auto` follows the terminal and NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 100)]
    color: ColorChoice,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Build(build::Build),
    Check(check::Check),
    Dump(dump::Dump),
    Repl(repl::Repl),
    Trace(trace::Trace),
    Adequacy(adequacy::Adequacy),
    Cps(cps::Cps),
    Compare(compare::Compare),
    Lsp(lsp::Lsp),
    /// Compile as MLton does, with its options; a link named `mlton` does the same
    #[command(disable_help_flag = true)]
    Mlton {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Print a script that completes these commands in a shell
    #[command(after_help = "Example:\n  source <(tertium completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
}

pub fn main() -> ExitCode {
    let arguments = Arguments::parse_from(with_command(std::env::args_os().collect()));
    let terminal = Terminal::new(arguments.color);
    let status = match arguments.command {
        Command::Run(run) => run.execute(&terminal),
        Command::Build(build) => build.execute(&terminal),
        Command::Check(check) => check.execute(&terminal),
        Command::Dump(dump) => dump.execute(&terminal),
        Command::Repl(repl) => repl.execute(&terminal),
        Command::Trace(trace) => trace.execute(&terminal),
        Command::Adequacy(adequacy) => adequacy.execute(&terminal),
        Command::Cps(cps) => cps.execute(&terminal),
        Command::Compare(compare) => compare.execute(&terminal),
        Command::Lsp(lsp) => lsp.execute(&terminal),
        Command::Mlton { arguments } => mlton::execute([vec!["mlton".into()], arguments].concat(), &terminal),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "tertium", &mut script);
            terminal.print(script).map(|()| 0)
        }
    };
    ExitCode::from(status.unwrap_or_else(|stop| report(stop, &terminal)))
}

fn report(stop: Stop, terminal: &Terminal) -> u8 {
    match stop {
        Stop::Failure(failure) => terminal.failure(failure),
        Stop::Output(error) => terminal.conclude(Outcome::OutputFailed(error.raw_os_error().unwrap_or_default())),
    }
}

/// Supplies the `run` that `tertium FILE` and `tertium -e TERM` leave out, and the `repl` that `tertium` does.
fn with_command(mut words: Vec<OsString>) -> Vec<OsString> {
    if words.first().is_some_and(|name| Path::new(name).ends_with("mlton")) {
        words.splice(..1, ["tertium".into(), "mlton".into()]);
    }
    if words.get(1).is_some_and(|word| word == "mlton") {
        // The rest is MLton's, `--` included.
        words.insert(2, "--".into());
        return words;
    }
    if let Some(at) = script_among(&words).filter(|&at| words.get(at + 1).is_some_and(|word| word != "--")) {
        words.insert(at + 1, "--".into());
    }
    let is_colour = |word: &OsString| {
        word.to_str().is_some_and(|word| word.starts_with("--color") || ["auto", "always", "never"].contains(&word))
    };
    let Some(first) = words.iter().skip(1).find(|word| !is_colour(word)) else {
        words.push("repl".into());
        return words;
    };
    let (text, path) = (first.to_string_lossy(), Path::new(first));
    if Command::has_subcommand(&text) || ["help", "-h", "--help", "-V", "--version"].contains(&&*text) {
        return words;
    }
    // Any other bare word is taken for a mistyped command, for which the parser has suggestions.
    if text.starts_with('-') || text.contains(['.', '/']) || path.exists() {
        words.insert(1, "run".into());
    }
    words
}

/// The place among the words of a script that the system has run by its `#!` line. That puts the words of the line
/// before the script, and the script's own arguments right after it.
fn script_among(words: &[OsString]) -> Option<usize> {
    use std::os::unix::fs::PermissionsExt;
    // One with no arguments needs no finding.
    (1..words.len().saturating_sub(1)).take_while(|&at| words[at] != "--").find(|&at| {
        if at == 1 && words[at].to_str().is_some_and(Command::has_subcommand) {
            return false;
        }
        let path = Path::new(&words[at]);
        let is_executable = path.metadata().is_ok_and(|file| file.permissions().mode() & 0o111 != 0);
        let before = words[1..at].iter().map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
        let line = is_executable.then(|| tertium_core::decode::interpreter_line(path)).flatten();
        line.is_some_and(|line| line.split_whitespace().collect::<Vec<_>>().join(" ").ends_with(&before))
    })
}
