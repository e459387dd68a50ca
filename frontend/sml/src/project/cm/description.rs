//! Description files. The members are read first, since the export list can ask what they declare.

use super::anchors::{self, Anchors};
use super::condition;
use super::graph::{Graph, Group, Interface, Names};
use super::lexer::{Token, tokenise};
use super::members::{self, Kind, Member};
use super::tools::{self, Class};
use crate::limits;
use crate::project::{Progress, Project, folder_of, is_ml_basis};
use crate::statics::env::{Key, Namespace};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;
use tertium_core::editing::identity;

struct Reader<'a, 'b> {
    project: &'a mut Project<'b>,
    graph: &'a mut Graph,
    folder: &'a Path,
    anchors: &'a Anchors,
    tokens: Vec<(Token<'a>, Span)>,
    position: usize,
    /// The `#if` lines that are open, from the outermost on.
    conditions: Vec<Condition>,
    group: usize,
    members: Vec<Member>,
    /// The exports that no member declares. One that is subtracted may be a name that only SML/NJ's libraries have.
    missing: Vec<(String, Span)>,
}

struct Condition {
    span: Span,
    /// Whether one of its branches has been taken, or none may be.
    is_settled: bool,
    is_live: bool,
}

/// An option of a member's tool: `name`, `name:value` or `name:(options)`.
#[derive(Default)]
struct ToolOption {
    name: String,
    value: String,
    options: Vec<ToolOption>,
}

/// Adds to the graph a group or a library, with all that it lists.
pub fn read(
    project: &mut Project,
    graph: &mut Graph,
    (path, anchors): (&Path, &Anchors),
    place: Option<Span>,
) -> Progress<Rc<Interface>> {
    if is_ml_basis(path) {
        return members::ml_basis(project, path, place).map(|env| Rc::new(members::interface_of(&env)));
    }
    if let Some(interface) = graph.interfaces.get(&identity(path)) {
        return Ok(interface.clone());
    }
    project.list(path);
    let interface = project.reading(path, place, |project, name, text| {
        let file = project.elaborator.sources.add(name, text);
        let text = project.elaborator.sources.file(file).text.clone();
        let tokens = tokenise(file, &text).or_else(|error| project.stop(*error, None))?;
        let (folder, group, conditions, members) = (folder_of(path), graph.groups.len(), Vec::new(), Vec::new());
        let missing = Vec::new();
        graph.groups.push(Group::default());
        Reader { project, graph, folder, anchors, tokens, position: 0, conditions, group, members, missing }
            .description()
    })?;
    Ok(graph.interfaces.entry(identity(path)).or_insert(Rc::new(interface)).clone())
}

fn namespace(word: &str) -> Option<Namespace> {
    [Namespace::Structure, Namespace::Signature, Namespace::Functor].into_iter().find(|it| it.noun() == word)
}

/// Whether a word is a keyword, in any of its three spellings.
fn spells(word: &str, keyword: &str) -> bool {
    word.eq_ignore_ascii_case(keyword) && (word[1..] == keyword[1..] || word == keyword.to_ascii_uppercase())
}

impl<'a> Reader<'a, '_> {
    fn peek(&self) -> &Token<'a> {
        &self.tokens[self.position].0
    }

    fn here(&self) -> Span {
        self.tokens[self.position].1
    }

    fn sees(&self, keyword: &str) -> bool {
        matches!(self.peek(), Token::Word(word) if spells(word, keyword))
    }

    fn eat(&mut self, keyword: &str) -> bool {
        let found = self.sees(keyword);
        self.position += usize::from(found);
        found
    }

    fn refuse<T>(&mut self, message: String, place: Span) -> Progress<T> {
        self.project.stop(Diagnostic::error(message), Some(place))
    }

    fn expected<T>(&mut self, what: &str) -> Progress<T> {
        let found = match self.peek() {
            Token::Word(word) => format!("`{word}`"),
            Token::Quoted(_) => "a string".into(),
            Token::Directive(name, _) => format!("`#{name}`"),
            Token::End => "the end of the file".into(),
        };
        self.refuse(format!("expected {what}, found {found}"), self.here())
    }

    fn expect(&mut self, word: &str) -> Progress {
        if self.eat(word) { Ok(()) } else { self.expected(&format!("`{word}`")) }
    }

    /// A word or a string, which an error calls `what`.
    fn text(&mut self, what: &str) -> Progress<String> {
        let text = match self.peek() {
            Token::Word(word) if !["(", ")", ":"].contains(word) => word.to_string(),
            Token::Quoted(text) => text.clone(),
            _ => return self.expected(what),
        };
        self.position += 1;
        Ok(text)
    }

    fn resolve(&mut self, written: &str, place: Span) -> Progress<PathBuf> {
        anchors::resolve(written, self.folder, self.anchors, &self.project.elaborator.options)
            .or_else(|error| self.project.stop(*error, Some(place)))
    }

    fn path(&mut self) -> Progress<(PathBuf, Span)> {
        let (place, written) = (self.here(), self.text("a file")?);
        Ok((self.resolve(&written, place)?, place))
    }

    /// What `read` finds after a `(`, which has been taken, and before its `)`.
    fn enclosed<T>(&mut self, read: impl FnOnce(&mut Self) -> Progress<T>) -> Progress<T> {
        if self.project.depth >= limits::NESTING {
            return self.refuse(format!("the limit on nesting, {} levels, is exceeded", limits::NESTING), self.here());
        }
        self.project.depth += 1;
        let found = read(self);
        self.project.depth -= 1;
        found.and_then(|found| self.expect(")").map(|()| found))
    }

    fn description(&mut self) -> Progress<Interface> {
        // Privileges may come first, and grant nothing here.
        while !self.sees("group") && !self.sees("library") {
            if !matches!(self.peek(), Token::Word(word) if !word.contains(['.', '/']) && !spells(word, "is")) {
                return self.expected("`Group` or `Library`");
            }
            self.position += 1;
        }
        let is_library = self.sees("library");
        self.position += 1;
        if let [(Token::Word("("), _), _, (Token::Word(")"), _), ..] = self.tokens[self.position..] {
            // A library's version, or a group's owner.
            self.position += 3;
        }
        let exports = self.position;
        while !self.eat("is") {
            match self.peek() {
                Token::End => return self.expected("`is` and the members"),
                Token::Word(word) if namespace(word).is_some() => self.position += 1,
                _ => {}
            }
            self.position += usize::from(*self.peek() != Token::End);
        }
        while self.next_live()? != Token::End {
            let (start, progress) = (self.position, self.member());
            if self.position > start { self.project.go_on_after(progress) } else { progress }?;
        }
        self.close_conditions()?;
        self.position = exports;
        if self.sees("is") {
            let exports = self.all_of(Kind::Group).into_iter().chain(self.all_of(Kind::Source)).collect();
            return Ok(Interface { is_library, exports });
        }
        let exports = self.union()?;
        if let Some((module, place)) = self.missing.first().cloned().filter(|_| !self.project.persists()) {
            return self.refuse(format!("no member declares the {module}"), place);
        }
        self.close_conditions()?;
        self.expect("is").map(|()| Interface { is_library, exports })
    }

    /// Obeys directives, up to the next token that they do not exclude.
    fn next_live(&mut self) -> Progress<Token<'a>> {
        loop {
            let is_live = self.conditions.last().is_none_or(|condition| condition.is_live);
            match self.peek().clone() {
                Token::Directive("error", message) if is_live => return self.refuse(message, self.here()),
                Token::Directive("error" | "line", _) => {}
                Token::Directive(name, text) => self.branch(name, &text, is_live)?,
                Token::End => return self.close_conditions().map(|()| Token::End),
                token if is_live => return Ok(token),
                _ => {}
            }
            self.position += 1;
        }
    }

    fn branch(&mut self, directive: &str, text: &str, is_live: bool) -> Progress {
        let span = self.here();
        let opened = (directive == "if").then_some(Condition { span, is_settled: !is_live, is_live: false });
        let Some(Condition { span: opening, is_settled, .. }) = opened.or_else(|| self.conditions.pop()) else {
            return self.refuse(format!("this `#{directive}` has no `#if`"), span);
        };
        if directive != "endif" {
            let is_live = !is_settled && (directive == "else" || self.holds(text)?);
            self.conditions.push(Condition { span: opening, is_settled: is_settled || is_live, is_live });
        }
        Ok(())
    }

    fn holds(&mut self, condition: &str) -> Progress<bool> {
        let architecture = self.project.elaborator.options.architecture;
        let holds = condition::holds(condition, architecture, &mut |kind, name| {
            let name = self.project.elaborator.symbols.intern(name);
            namespace(kind).is_some_and(|namespace| self.find((namespace, name)).is_some())
        });
        holds.or_else(|fault| self.refuse(fault, self.here()))
    }

    fn close_conditions(&mut self) -> Progress {
        let unclosed = self.conditions.pop();
        unclosed.map_or(Ok(()), |condition| self.refuse("this `#if` has no `#endif`".into(), condition.span))
    }

    /// The export of one name, if the members so far have it. The Basis Library is seen everywhere, with no export.
    fn find(&mut self, key: Key) -> Option<Names> {
        let group = &self.graph.groups[self.group];
        if let Some(origin) = group.own.get(&key).or(group.imports.get(&key)) {
            return Some(Names::from_iter([(key, origin.clone())]));
        }
        let is_in_basis = self.project.elaborator.library_binding(key, false, false).is_some();
        (is_in_basis || self.graph.additions.get(key).is_some()).then(Names::default)
    }

    fn member(&mut self) -> Progress {
        let (path, place) = self.path()?;
        let class = if self.eat(":") { Some(self.text("a class")?) } else { None };
        let options = self.tool_options()?;
        let class = tools::classify(&path, class.as_deref()).or_else(|error| self.project.stop(*error, Some(place)))?;
        let sources = match class {
            Class::Source => vec![path.clone()],
            Class::Generated(tool) if self.project.listing.is_some() => tool.output_paths(&path),
            Class::Generated(tool) if self.project.is_for_editor() => {
                tool.earlier_outputs(&path).or_else(|error| self.project.stop(*error, Some(place)))?
            }
            Class::Generated(tool) => tool.outputs(&path).or_else(|error| self.project.stop(*error, Some(place)))?,
            Class::Description | Class::MlBasis => {
                let interface = self.library(&path, &options, place)?;
                self.members.push(Member::imported(&path, &interface));
                return members::import(self.project, self.graph, self.group, &interface.exports, place);
            }
        };
        let is_local = options.iter().any(|option| option.name == "local");
        for source in sources {
            let exports = members::add_source(self.project, self.graph, self.group, &source, place)?;
            self.members.push(Member { identity: identity(&source), kind: Kind::Source, is_local, exports });
        }
        Ok(())
    }

    fn tool_options(&mut self) -> Progress<Vec<ToolOption>> {
        if !self.eat("(") {
            return Ok(Vec::new());
        }
        self.enclosed(|this| {
            let mut options = Vec::new();
            while !this.sees(")") {
                let mut option = ToolOption { name: this.text("an option or `)`")?, ..ToolOption::default() };
                match (this.eat(":"), this.sees("(")) {
                    (true, true) => option.options = this.tool_options()?,
                    (true, false) => option.value = this.text("a value")?,
                    (false, _) => {}
                }
                options.push(option);
            }
            Ok(options)
        })
    }

    /// Reads another description, under the anchors that the options bind.
    fn library(&mut self, path: &Path, options: &[ToolOption], place: Span) -> Progress<Rc<Interface>> {
        let mut anchors = self.anchors.clone();
        for binding in options.iter().filter(|option| option.name == "bind") {
            let part = |name| binding.options.iter().find(|option| option.name == name).map(|option| &option.value);
            let (Some(anchor), Some(value)) = (part("anchor"), part("value")) else {
                return self.refuse("`bind` is written `bind:(anchor:NAME value:FOLDER)`".into(), place);
            };
            anchors.push((anchor.clone(), self.resolve(value, place)?));
        }
        read(self.project, self.graph, (path, &anchors), Some(place))
    }

    fn all_of(&self, kind: Kind) -> Names {
        let members = self.members.iter().filter(|member| member.kind == kind && !member.is_local);
        members.flat_map(|member| member.exports.clone()).collect()
    }

    fn union(&mut self) -> Progress<Names> {
        let mut names = Names::default();
        while !matches!(self.next_live()?, Token::Word(word) if word == ")" || spells(word, "is")) {
            let mut set = self.intersection()?;
            while self.eat("-") {
                let (known, without) = (self.missing.len(), self.intersection()?);
                self.missing.truncate(known);
                set.retain(|key, _| !without.contains_key(key));
            }
            names.extend(set);
        }
        Ok(names)
    }

    fn intersection(&mut self) -> Progress<Names> {
        let mut set = self.set()?;
        while self.eat("*") {
            let within = self.set()?;
            set.retain(|key, _| within.contains_key(key));
        }
        Ok(set)
    }

    fn set(&mut self) -> Progress<Names> {
        if self.eat("(") {
            return self.enclosed(Self::union);
        }
        for (keyword, kind) in [("source", Kind::Source), ("group", Kind::Group), ("library", Kind::Library)] {
            if self.eat(keyword) {
                self.expect("(")?;
                return self.enclosed(|this| if this.eat("-") { Ok(this.all_of(kind)) } else { this.exports_of(kind) });
            }
        }
        let Some(namespace) = (if let Token::Word(word) = self.peek() { namespace(word) } else { None }) else {
            return self.expected("an export, such as `structure Name`, or `is`");
        };
        self.position += 1;
        let (place, name) = (self.here(), self.text("a name")?);
        let key = (namespace, self.project.elaborator.symbols.intern(&name));
        let found = self.find(key);
        if found.is_none() {
            self.missing.push((format!("{} `{name}`", namespace.noun()), place));
        }
        Ok(found.unwrap_or_default())
    }

    fn exports_of(&mut self, kind: Kind) -> Progress<Names> {
        let ((path, place), options) = (self.path()?, self.tool_options()?);
        let sought = identity(&path);
        match self.members.iter().find(|member| member.identity == sought) {
            Some(member) => Ok(member.exports.clone()),
            None if kind == Kind::Library => Ok(self.library(&path, &options, place)?.exports.clone()),
            None => self.refuse(format!("`{}` is not among the members", path.display()), place),
        }
    }
}
