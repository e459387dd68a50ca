//! Reads MLton's command line, whose options have one dash and mostly take the next word.

use crate::pipeline::{Failure, Result};
use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use tertium_backend::Target;
use tertium_core::diagnostic::nearest;
use tertium_runtime::MltonOptions;
use tertium_sml::{Annotations, Options};

pub const USAGE: &str = "\
Usage: mlton [OPTION ...] FILE.{sml|mlb} [FILE.{c|s|o|a} ...]

  -output FILE              the executable [default: the first file's name without its extension]
  -stop {f|tc|o}            only list the source files, check the types, or write object files
  -keep o                   write the object files too
  -default-type TYPE        what `int`, `word` or `real` is [default: int32, word32, real64]
  -default-ann ANN          an annotation for every file, like 'allowFFI true'
  -disable-ann NAME         ignore this annotation in ML Basis files
  -mlb-path-var 'NAME DIR'  define a path variable
  -mlb-path-map FILE        define the path variable of each line
  -show path-map            only print the path variables
  -const 'NAME VALUE'       set a constant, like 'Exn.keepHistory true'
  -debug false              leave out the line tables that debuggers and profilers read
  -export-header FILE       write the C declarations of what the program exports
  -show-basis FILE          write what the program declares
  -runtime ARGS             as `@MLton ARGS --` before the executable's arguments
  -target TRIPLE            self, x86_64-linux-gnu or aarch64-linux-gnu; name another's libtertium.a as a file
  -cc COMMAND               the C compiler, which also assembles and links
  -cc-opt OPTIONS           for compiling C; also -as-opt and -link-opt
  -target-cc-opt TARGET OPTIONS
                            the same for one architecture or system; also -target-as-opt and -target-link-opt
  -verbose {0|1|2|3}        1 shows the calls of the C compiler, and more the time of each phase

Options that only tune MLton, such as -codegen and -inline, are accepted and have no effect.
";

/// The options that only tune MLton, its tools or its messages. Each takes one word.
#[rustfmt::skip]
const TUNING: &[&str] = &[
    "-align", "-bounce-rssa-limit", "-bounce-rssa-live-cutoff", "-bounce-rssa-loop-size-cutoff",
    "-bounce-rssa-usage-cutoff", "-chunk-batch", "-chunk-jump-table", "-chunk-may-rto-self-opt",
    "-chunk-must-rto-other-opt", "-chunk-must-rto-self-opt", "-chunk-must-rto-sing-opt", "-chunk-tail-call",
    "-chunkify", "-closure-convert-globalize", "-closure-convert-shrink", "-coalesce", "-codegen", "-codegen-comments",
    "-codegen-fuse-op-and-chk", "-const-prop-absval-layout-depth", "-contify-into-main", "-debug-format",
    "-debug-runtime", "-diag-pass", "-disable-pass", "-drop-pass", "-enable-pass", "-error-threshhold",
    "-error-threshold", "-expert", "-force-handles-signals", "-gc-check", "-globalize-arrays", "-globalize-refs",
    "-globalize-small-int-inf", "-globalize-small-type", "-gmp-link-opt", "-ieee-fp", "-indentation", "-inline",
    "-inline-into-main", "-inline-leafa-loops", "-inline-leafa-repeat", "-inline-leafa-size", "-inline-leafb-loops",
    "-inline-leafb-repeat", "-inline-leafb-size", "-inline-nonrec-product", "-inline-nonrec-small", "-layout-width",
    "-limit-check-expect", "-llvm-aamd", "-llvm-as", "-llvm-as-opt", "-llvm-as-opt-quote", "-llvm-cc10", "-llvm-llc",
    "-llvm-llc-opt", "-llvm-llc-opt-quote", "-llvm-opt", "-llvm-opt-opt", "-llvm-opt-opt-quote", "-loop-passes",
    "-loop-ssa-passes", "-loop-ssa2-passes", "-loop-unroll-limit", "-loop-unswitch-limit", "-mark-cards",
    "-math-link-opt", "-max-function-size", "-native-al-redundant", "-native-commented", "-native-copy-prop",
    "-native-cutoff", "-native-live-stack", "-native-live-transfer", "-native-move-hoist", "-native-optimize",
    "-native-pic", "-native-shuffle", "-native-split", "-opt-fuel", "-opt-passes", "-pi-style", "-polyvariance",
    "-polyvariance-hofo", "-polyvariance-product", "-polyvariance-rounds", "-polyvariance-small", "-prefer-abs-paths",
    "-profile-block", "-profile-branch", "-profile-c", "-profile-exclude", "-profile-il", "-profile-include",
    "-profile-raise", "-profile-stack", "-profile-tail-call-opt", "-profile-val", "-seed-rand", "-show-basis-compact",
    "-show-basis-def", "-show-basis-flat", "-show-types", "-signal-check", "-signal-check-at-limit-check",
    "-signal-check-expect", "-split-types-bool", "-ssa-passes", "-ssa2-passes", "-stack-check-expect", "-sxml-passes",
    "-type-check", "-warn-ann", "-warn-deprecated", "-xml-passes", "-zone-cut-depth",
];

const KEEP_HISTORY: &str = "Exn.keepHistory";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    Files,
    TypeCheck,
    Objects,
}

#[derive(Default)]
pub struct Arguments {
    pub sml: Options,
    pub runtime: MltonOptions,
    pub files: Vec<PathBuf>,
    pub output: Option<PathBuf>,
    pub header: Option<PathBuf>,
    pub basis: Option<PathBuf>,
    pub stop: Option<Stop>,
    pub keeps_objects: bool,
    pub strips: bool,
    pub shows_path_map: bool,
    pub verbosity: u8,
    pub target: Option<String>,
    pub c_compiler: Option<OsString>,
    tool_options: Vec<ToolOption>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Assembler,
    Compiler,
    Linker,
}

struct ToolOption {
    tool: Tool,
    /// The architecture, system or pair of both that it is only for.
    target: Option<String>,
    word: OsString,
}

/// The words after an option.
struct Values<'a> {
    option: &'a str,
    words: &'a mut dyn Iterator<Item = OsString>,
}

impl Values<'_> {
    fn word(&mut self) -> Result<OsString> {
        self.words.next().ok_or_else(|| Failure::Request(format!("the option `{}` needs a value", self.option)))
    }

    fn text(&mut self) -> Result<String> {
        self.word()?.into_string().map_err(|_| self.fault("its value is not UTF-8"))
    }

    fn fault(&self, fault: &str) -> Failure {
        Failure::Request(format!("in the option `{}`: {fault}", self.option))
    }

    fn apply(&mut self, action: impl FnOnce(&str) -> std::result::Result<(), String>) -> Result<()> {
        action(&self.text()?).map_err(|fault| self.fault(&fault))
    }

    fn one_of<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<T> {
        let word = self.text()?;
        choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or_else(|| {
            let known: Vec<_> = choices.iter().map(|choice| choice.0).collect();
            Failure::Request(format!(
                "`{} {word}` is not supported\nthe choices are: {}",
                self.option,
                known.join(", ")
            ))
        })
    }
}

impl Arguments {
    /// `words` starts with the command's name.
    pub fn parse(words: Vec<OsString>) -> Result<Arguments> {
        // Options between `@MLton` and `--` are for MLton's own heap.
        let mut words = words.into_iter().map(OsString::into_vec).collect();
        MltonOptions::default().take_from(&mut words).map_err(Failure::Request)?;
        let mut words = words.into_iter().skip(1).map(OsString::from_vec);
        let mut arguments = Arguments { sml: Options::mlton(), ..Arguments::default() };
        while let Some(word) = words.next() {
            match word.to_str().filter(|word| word.starts_with('-')) {
                Some(option) => arguments.option(Values { option, words: &mut words })?,
                None => arguments.files.push(word.into()),
            }
        }
        Ok(arguments)
    }

    fn option(&mut self, mut values: Values) -> Result<()> {
        let sml = &mut self.sml;
        match values.option {
            "-cc" => self.c_compiler = Some(values.word()?),
            "-const" => values.apply(|definition| define_constant(sml, definition))?,
            "-debug" => self.strips = values.one_of(&[("false", true), ("true", false)])?,
            "-default-ann" => values.apply(|annotation| sml.annotations.set(annotation))?,
            "-default-type" => values.apply(|name| sml.default_types.set(name))?,
            "-disable-ann" | "-enable-ann" => {
                let name = values.text()?;
                Annotations::check_name(&name).map_err(|fault| values.fault(&fault))?;
                sml.disabled_annotations.retain(|disabled| *disabled != name);
                sml.disabled_annotations.extend((values.option == "-disable-ann").then_some(name));
            }
            "-export-header" => self.header = Some(values.word()?.into()),
            "-format" => values.one_of(&[("executable", ())])?,
            "-keep" => self.keeps_objects = values.one_of(&[("o", true)])?,
            "-mlb-path-map" => sml.read_path_map(values.word()?.as_ref()).map_err(|fault| values.fault(&fault))?,
            "-mlb-path-var" => values.apply(|line| sml.define_path_variable(line))?,
            "-output" => self.output = Some(values.word()?.into()),
            "-profile" => values.one_of(&[("no", ())])?,
            "-runtime" => values.apply(|words| self.runtime.read(words.split_whitespace()))?,
            "-show" => self.shows_path_map = values.one_of(&[("path-map", true)])?,
            "-show-basis" => self.basis = Some(values.word()?.into()),
            "-stop" => {
                self.stop = Some(values.one_of(&[("f", Stop::Files), ("o", Stop::Objects), ("tc", Stop::TypeCheck)])?)
            }
            "-target" => self.target = Some(values.text()?).filter(|name| name != "self"),
            "-verbose" => self.verbosity = values.one_of(&[("0", 0), ("1", 1), ("2", 2), ("3", 3)])?,
            option if TUNING.contains(&option) => _ = values.word()?,
            _ => self.tool_option(values)?,
        }
        Ok(())
    }

    /// `-cc-opt`, `-target-link-opt-quote` and the like. Any other option is refused.
    fn tool_option(&mut self, mut values: Values) -> Result<()> {
        let unquoted = values.option.strip_suffix("-quote").unwrap_or(values.option);
        let general = unquoted.strip_prefix("-target").unwrap_or(unquoted);
        let tool = match general {
            "-as-opt" => Tool::Assembler,
            "-cc-opt" => Tool::Compiler,
            "-link-opt" => Tool::Linker,
            _ => return Err(unsupported(values.option)),
        };
        let target = (general != unquoted).then(|| values.text()).transpose()?;
        let words = if unquoted == values.option {
            values.text()?.split_whitespace().map(OsString::from).collect()
        } else {
            vec![values.word()?]
        };
        self.tool_options.extend(words.into_iter().map(|word| ToolOption { tool, target: target.clone(), word }));
        Ok(())
    }

    pub fn options_for(&self, tool: Tool) -> impl Iterator<Item = OsString> {
        let architecture = self.sml.architecture.name();
        let is_ours = move |name: &String| {
            [architecture, "linux", &format!("{architecture}-linux")].contains(&&*name.to_lowercase())
        };
        let options =
            self.tool_options.iter().filter(move |it| it.tool == tool && it.target.as_ref().is_none_or(is_ours));
        options.map(|option| option.word.clone())
    }

    pub fn target(&self) -> Result<Target> {
        let triple =
            self.target.as_ref().map(|name| name.replacen("amd64", "x86_64", 1).replacen("arm64", "aarch64", 1));
        Ok(Target::new(triple.as_deref(), false)?)
    }
}

fn define_constant(sml: &mut Options, definition: &str) -> std::result::Result<(), String> {
    match definition.split_whitespace().collect::<Vec<_>>()[..] {
        [KEEP_HISTORY, value] => {
            sml.keep_history =
                value.parse().map_err(|_| format!("`{KEEP_HISTORY}` is true or false, not `{value}`"))?;
            Ok(())
        }
        // As in MLton, a constant that nothing reads may be set.
        [_, _] => Ok(()),
        _ => Err(format!("expected a constant and its value, as in `Exn.keepHistory true`, found `{definition}`")),
    }
}

fn unsupported(option: &str) -> Failure {
    let documented = USAGE.split_whitespace().filter(|word| word.starts_with('-'));
    Failure::Request(match nearest(option, documented) {
        Some(near) => format!("the option `{option}` is not supported\ndid you mean `{near}`?"),
        None => format!("the option `{option}` is not supported\n`tertium mlton --help` lists the options"),
    })
}
