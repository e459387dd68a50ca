//! The top level, through a pipe and through a pseudo-terminal.

mod support;

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command};
use std::sync::mpsc::{Receiver, channel};
use support::{PATIENCE, Ran, Scratch, compiler};

fn piped_in(scratch: &Scratch, arguments: &str, input: &str) -> Ran {
    scratch.write("input", input);
    scratch.shell(&format!("tertium {arguments} < input 2>&1"))
}

/// The same in every mode. Each wanted text comes after the one before it.
#[track_caller]
fn assert_shows(arguments: &str, input: &str, wanted: &[&str]) {
    for mode in ["", "-O0", "--gc-stress"] {
        let ran = piped_in(&Scratch::new(), &format!("repl --verify {mode} {arguments}"), input);
        assert!(ran.status == Some(0) && !ran.stdout.contains("internal error"), "{mode}: {}", ran.stdout);
        let mut rest = &*ran.stdout;
        for text in wanted {
            rest = rest.split_once(text).unwrap_or_else(|| panic!("{mode}: no {text:?} in\n{}", ran.stdout)).1;
        }
    }
}

#[test]
fn values_are_printed_with_their_types_and_effects_happen_once() {
    let input = "val r = ref 0;\nval () = (print \"once\\n\"; r := !r + 1);\n!r + 41; (\"a\",\n [1.5]);\nSOME not";
    let ran = piped_in(&Scratch::new(), "", input);
    let wanted = "val r = ref 0 : int ref\nonce\nval it = 42 : int\nval it = (\"a\", [1.5]) : string * real list\n\
                  val it = SOME fn : (bool -> bool) option\n";
    assert_eq!((ran.status, &*ran.stdout, &*ran.stderr), (Some(0), wanted, ""));
}

#[test]
fn long_and_cyclic_values_are_cut_short() {
    let input = "List.tabulate (100000, fn n => n);\ndatatype t = E | T of t ref;\nval r = ref E;\nr := T r;\nr;";
    let ran = piped_in(&Scratch::new(), "", input);
    assert!(ran.stdout.len() < 500 && ran.stdout.contains("[0, 1, 2,") && ran.stdout.contains("T (ref"), "{ran:?}");
}

#[test]
fn later_entries_use_polymorphism_modules_and_exceptions() {
    let input = "fun twice f x = f (f x);\n\
                 datatype 'a tree = Leaf | Node of 'a tree * 'a * 'a tree;\n\
                 exception Found of string;\n\
                 functor Set (type t val less : t * t -> bool) = struct\n\
                   fun add (x, Leaf) = Node (Leaf, x, Leaf)\n\
                     | add (x, Node (l, y, r)) =\n\
                         if less (x, y) then Node (add (x, l), y, r) else Node (l, y, add (x, r)) end;\n\
                 structure S = Set (type t = string val less = op< : t * t -> bool);\n\
                 twice (fn n => n * 2.0) 1.5;\n\
                 val t = twice (fn t => S.add (\"x\", t)) Leaf;\n\
                 t = Leaf;\n\
                 fun find (Node (_, x, _)) = raise Found x | find Leaf = 0;\n\
                 find t handle Found x => size x;\n\
                 IntInf.pow (2, 70);";
    let tree = "Node (Leaf, \"x\", Node (Leaf, \"x\", Leaf)) : string tree";
    assert_shows("", input, &["6.0 : real", tree, "false", "val it = 1 : int", "1180591620717411303424"]);
}

#[test]
fn a_failed_entry_binds_nothing_and_keeps_its_effects() {
    let input = "val r = ref [1];\nval x = 1;\nval x = 1 + true;\nval x = (r := [2]; 1 div 0);\n\
                 fun deep n = 1 + deep n;\nval x = (r := 3 :: !r; deep 0);\n\
                 fun grow l = grow (0 :: l);\nval x : int = grow [];\n(x, !r);";
    let wanted = ["error", "uncaught exception Div", "out of stack", "out of heap", "val it = (1, [3, 2])"];
    let ran = piped_in(&Scratch::new(), "repl --max-stack 4M --max-heap 16M", input);
    assert!(wanted.iter().all(|text| ran.stdout.contains(text)), "{}", ran.stdout);
}

#[test]
fn thunks_and_continuations_outlive_their_entry() {
    let input = "val s = Lazy.delay (fn () => (print \"ran\\n\"; [1]));\nLazy.force s;\nLazy.force s @ [2];\n\
                 val k : int SMLofNJ.Cont.cont option ref = ref NONE;\n\
                 val () = print (Int.toString (SMLofNJ.Cont.callcc (fn c => (k := SOME c; 1))) ^ \"!\\n\");\n\
                 val never : int = SMLofNJ.Cont.throw (valOf (!k)) 2;\nnever;\n3;";
    assert_shows("", input, &["ran\nval it = [1] : int list\nval it = [1, 2]", "1!", "2!", "unbound", "val it = 3"]);
}

#[test]
fn a_function_of_an_earlier_entry_is_safe_from_later_continuations() {
    let input = "fun make f : int vector = Vector.tabulate (2, f);\n\
                 val (again, made) : int SMLofNJ.Cont.cont list ref * int vector list ref = (ref [], ref []);\n\
                 (fn v => made := v :: !made) (make (fn i => SMLofNJ.Cont.callcc (fn k => (again := [k]; i))));\n\
                 SMLofNJ.Cont.throw (hd (!again)) 7 : unit;\n!made;";
    assert_shows("", input, &["[#[0, 7], #[0, 1]]"]);
}

#[test]
fn use_reads_a_file_and_exit_gives_its_status() {
    let scratch = Scratch::new();
    scratch.write("lib.sml", "fun square x = x * x");
    let input = "use \"lib.sml\";\nuse \"none.sml\";\nOS.Process.atExit (fn () => print (Int.toString (square 7)));\n\
                 val () = OS.Process.exit OS.Process.failure;\nprint \"never\";";
    let ran = piped_in(&scratch, "", input);
    assert!(ran.status == Some(1) && ran.stdout.contains("no such file") && ran.stdout.ends_with("49"), "{ran:?}");
}

#[test]
fn each_calculus_has_a_top_level() {
    let exn = "let double x = x + x\n⟨y. 1 +\n raise (y 21) | x. double x⟩\n1 / 0\nnothing\n\
               data L = N | C int L;\nC (double 1) N";
    let wanted = ["int -> int", "val it = 42 : int", "uncaught exception Div", "nothing", "val it = C 2 N : L"];
    assert_shows("--calculus exn", exn, &wanted);
    assert_shows("--calculus need", "let rec x = x + 1\nfst (1, x)\nx", &["val x : int", "= 1", "BlackHole"]);
    assert_shows("--calculus monadic", "1 + 1\nret 1 or ret 3", &["val it = 2", "val it = 1", "val it = 3"]);
    assert_shows("--calculus pure", "let k = λx. λy. x\nk a b", &["val it = a"]);
}

struct Terminal {
    child: Child,
    keyboard: File,
    screen: Receiver<u8>,
}

impl Terminal {
    fn start(scratch: &Scratch, no_colour: &str) -> Terminal {
        let pty = nix::pty::openpty(None, None).unwrap();
        let end = || pty.slave.try_clone().unwrap();
        // Only a controlling terminal turns Ctrl-C into a signal.
        let mut command = Command::new("setsid");
        command.arg("--ctty").arg(compiler()).stdin(end()).stdout(end()).stderr(end());
        command.env("XDG_STATE_HOME", scratch.path()).env("TERM", "xterm").env("NO_COLOR", no_colour);
        let (keyboard, (sender, screen)) = (File::from(pty.master), channel());
        let shown = std::io::BufReader::new(keyboard.try_clone().unwrap());
        std::thread::spawn(move || shown.bytes().map_while(Result::ok).try_for_each(|byte| sender.send(byte)));
        let mut terminal = Terminal { child: command.spawn().unwrap(), keyboard, screen };
        terminal.sees("- ");
        terminal
    }

    /// Gives what was shown up to the text.
    #[track_caller]
    fn sees(&mut self, text: &str) -> String {
        let mut shown = Vec::new();
        while !shown.ends_with(text.as_bytes()) {
            let byte = self.screen.recv_timeout(PATIENCE);
            shown.push(byte.unwrap_or_else(|_| panic!("no {text:?} in {:?}", String::from_utf8_lossy(&shown))));
        }
        String::from_utf8_lossy(&shown).into()
    }

    #[track_caller]
    fn types(&mut self, keys: &str, wanted: &[&str]) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        wanted.iter().for_each(|text| drop(self.sees(text)));
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn a_terminal_has_editing_completion_and_history() {
    let scratch = Scratch::new();
    let mut terminal = Terminal::start(&scratch, "1");
    terminal.types("val remarkable =\r", &["\n", "= "]);
    terminal.types("6 * 7;\r", &["val remarkable = 42 : int", "- "]);
    terminal.types("remarka\t + 1;\r", &["val it = 43 : int", "- "]);
    terminal.types("List.tabu\t (2, real);\x01length (\x05\x7f);\r", &["val it = 2 : int", "- "]);
    terminal.types("\x04", &[]);
    assert!(terminal.child.wait().unwrap().success());
    Terminal::start(&scratch, "1").types("\x1b[A\r", &["val it = 2 : int"]);
}

#[test]
fn ctrl_c_drops_a_line_or_stops_a_loop_and_the_state_stays() {
    let scratch = Scratch::new();
    let mut terminal = Terminal::start(&scratch, "1");
    terminal.types("val r = ref 0 fun spin () : unit = (r := 5; spin ());\r", &["val spin = fn", "- "]);
    terminal.types("val lost = (\r", &["\n", "= "]);
    terminal.types("\x03", &["- "]);
    terminal.types("(r := 5; print (Int.toString (111 * 3) ^ \"\\n\"); spin ());\r", &["333"]);
    terminal.types("\x03", &["interrupted", "- "]);
    terminal.types("!r + 1;\r", &["val it = 6 : int"]);
}

#[test]
fn colour_follows_the_terminal_and_no_color() {
    for (no_colour, coloured) in [("", true), ("1", false)] {
        let scratch = Scratch::new();
        let mut terminal = Terminal::start(&scratch, no_colour);
        terminal.types("missing;\r", &["unbound value"]);
        assert_eq!(terminal.sees("^^^").contains("\x1b[1m"), coloured);
    }
}

#[test]
fn ctrl_c_stops_an_entry_that_waits() {
    let scratch = Scratch::new();
    assert_eq!(scratch.shell("mkfifo pipe").status, Some(0));
    let mut terminal = Terminal::start(&scratch, "1");
    for wait in [
        "OS.Process.sleep (Time.fromSeconds 1000)",
        "TextIO.inputLine TextIO.stdIn",
        "OS.IO.poll ([], NONE)",
        "OS.Process.system \"sleep 1000\"",
        &format!("TextIO.openIn {:?}", scratch.path().join("pipe")),
    ] {
        let entry = format!("(print (Int.toString (111 * 3) ^ \"\\n\"); ignore ({wait})) handle _ => ();\r");
        terminal.types(&entry, &["333\r\n"]);
        std::thread::sleep(std::time::Duration::from_millis(200));
        terminal.types("\x03", &["interrupted", "- "]);
    }
}

#[test]
fn the_rounding_mode_and_the_timers_outlive_their_entry() {
    let input = "val three = ref 3.0;\nIEEEReal.setRoundingMode IEEEReal.TO_POSINF;\n\
                 (IEEEReal.getRoundingMode (), 1.0 / !three > ~(~1.0 / !three));\n\
                 val timer = (ignore (List.tabulate (200000, fn n => [n])); Timer.startCPUTimer ());\n\
                 (Time.>= (Timer.checkGCTime timer, Time.zeroTime), 0);";
    let ran = piped_in(&Scratch::new(), "", input);
    assert!(ran.stdout.contains("(TO_POSINF, true)") && ran.stdout.contains("(true, 0)"), "{}", ran.stdout);
}

#[test]
fn a_string_is_shown_as_one_whatever_made_it() {
    let input = "CharVector.map Char.toUpper \"abc\";\n[CharArray.vector (CharArray.array (2, #\"x\"))];";
    let ran = piped_in(&Scratch::new(), "", input);
    assert_eq!(ran.stdout, "val it = \"ABC\" : string\nval it = [\"xx\"] : string list\n");
}

#[test]
fn entries_share_their_mappings() {
    let count = "val _ = OS.Process.system \"wc -l < /proc/$PPID/maps\";\n";
    let ran = piped_in(&Scratch::new(), "", &[count, &"val _ = 1;\n".repeat(200), count].concat());
    let counts: Vec<u32> = ran.stdout.lines().map(|line| line.parse().unwrap()).collect();
    assert!(counts[1] < counts[0] + 100, "{counts:?}");
}
