//! Chooses the front end for a program's inputs, and runs it.

use super::{Compilation, Failure, Language, Result};
use std::path::Path;
use tertium_core::{FileId, Unit, decode};
use tertium_sml::{Entry, Input, Session};
use tertium_terms::syntax::{self, Calculus};

impl Language {
    fn of(input: &Input, calculus: Calculus) -> Language {
        let by_script = || match input {
            Input::File(path) if decode::interpreter_line(path).is_some() => {
                decode::read_file(path).map_or(Language::Sml, |text| Language::of_script(&text, calculus))
            }
            _ => Language::Lam,
        };
        Language::by_extension(Path::new(&input.name())).unwrap_or_else(by_script)
    }

    pub fn by_extension(path: &Path) -> Option<Language> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "sml" | "sig" | "fun" | "mlb" | "cm" | "ml" => Some(Language::Sml),
            "lam" => Some(Language::Lam),
            _ => None,
        }
    }

    /// A script is Standard ML unless it names a calculus, or checks as a term.
    pub fn of_script(text: &str, calculus: Calculus) -> Language {
        let parsed = tertium_terms::parse(FileId::from_u32(0), text, calculus);
        let is_term = text.lines().any(|line| line.starts_with("calculus "))
            || parsed.is_ok_and(|term| tertium_terms::check(&term).ty.is_some());
        if is_term { Language::Lam } else { Language::Sml }
    }
}

impl Compilation {
    /// The one term among the inputs, or nothing if they are Standard ML.
    fn term_among<'a>(&self, inputs: &'a [Input]) -> Result<Option<&'a Input>> {
        let is_term = |input: &&Input| {
            self.settings.language.unwrap_or_else(|| Language::of(input, self.settings.calculus)) == Language::Lam
        };
        match inputs.iter().find(is_term) {
            Some(term) if inputs.len() > 1 => Err(Failure::Request(format!(
                "only Standard ML takes several files, and `{}` is no .sml, .sig, .fun or .mlb file\n\
                 a program's arguments go after `--`",
                term.name()
            ))),
            term => Ok(term),
        }
    }

    pub fn parse_term(&mut self, input: &Input) -> Result<syntax::Program> {
        let text = match input {
            Input::File(path) => self.accept(decode::read_file(path))?,
            Input::Text { text, .. } => text.clone(),
        };
        let file = self.sources.add(input.name(), text);
        let (text, calculus) = (&self.sources.file(file).text, self.settings.calculus);
        let parsed = tertium_terms::parse(file, text, calculus);
        self.timings.lap("parse");
        parsed.map_err(|first| {
            self.diagnostics.extend(tertium_terms::all_errors(file, text, calculus, first));
            Failure::Refused
        })
    }

    /// Checks the inputs, and gives the lines that describe their types.
    pub fn check(&mut self, inputs: &[Input]) -> Result<Vec<String>> {
        let Some(input) = self.term_among(inputs)? else {
            return self.elaborate(inputs, |session, entry| entry.unit.is_some().then(|| session.bindings(entry)));
        };
        let term = self.parse_term(input)?;
        Ok(vec![self.type_of(&term)?])
    }

    /// The well-typed term in an input, for the commands that have no use for Standard ML.
    pub fn checked_term(&mut self, input: &Input) -> Result<syntax::Program> {
        if self.term_among(std::slice::from_ref(input))?.is_none() {
            return Err(Failure::Request(format!("`{}` is Standard ML, and this command takes terms", input.name())));
        }
        let term = self.parse_term(input)?;
        self.type_of(&term).map(|_| term)
    }

    fn type_of(&mut self, term: &syntax::Program) -> Result<String> {
        let checked = tertium_terms::check(term);
        self.timings.lap("check");
        self.diagnostics.extend(checked.diagnostics);
        checked.ty.ok_or(Failure::Refused)
    }

    /// Checks the inputs, and translates them to Core.
    pub fn translate(&mut self, inputs: &[Input]) -> Result<Unit> {
        let Some(input) = self.term_among(inputs)? else {
            return self.elaborate(inputs, |session, entry| {
                session.finish(entry);
                entry.unit.take()
            });
        };
        let term = self.parse_term(input)?;
        self.translate_term(&term)
    }

    /// The term's spans must be in `sources`.
    pub fn translate_term(&mut self, term: &syntax::Program) -> Result<Unit> {
        let options = tertium_terms::Options { optimise: self.settings.optimise, ..self.settings.printing };
        let translated = tertium_terms::translate(term, &options, &mut self.context);
        self.diagnostics.extend(translated.diagnostics);
        translated.unit.ok_or(Failure::Refused)
    }

    /// The files of a program in Standard ML.
    pub fn list_files(&mut self, inputs: &[Input]) -> Result<Vec<String>> {
        let mut session = Session::new(self.settings.sml.clone());
        let files = session.list_files(inputs);
        session.exchange(&mut self.context, &mut self.sources);
        files.map_err(|errors| {
            self.diagnostics.extend(errors);
            Failure::Refused
        })
    }

    /// `conclude` gives nothing if the program has an error.
    fn elaborate<T>(
        &mut self,
        inputs: &[Input],
        conclude: impl FnOnce(&mut Session, &mut Entry) -> Option<T>,
    ) -> Result<T> {
        let mut session = Session::new(self.settings.sml.clone());
        let mut entry = session.elaborate(inputs);
        self.timings.lap("elaborate");
        let result = conclude(&mut session, &mut entry);
        self.diagnostics.extend(entry.diagnostics);
        self.c_exports = session.c_exports();
        session.exchange(&mut self.context, &mut self.sources);
        result.ok_or(Failure::Refused)
    }
}
