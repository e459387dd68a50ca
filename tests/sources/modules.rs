//! The modules of a crate, and which of them each one names.

use crate::tokens::{self, Token};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The segments of a path. A module is known by its path from the root of its crate.
pub type Segments = Vec<String>;

pub type Graph = BTreeMap<Segments, BTreeSet<Segments>>;

pub struct Import {
    /// The name that it binds, or `*`.
    pub name: String,
    pub path: Segments,
    pub is_public: bool,
}

#[derive(Default)]
pub struct Module {
    pub imports: Vec<Import>,
    /// All but the `use` declarations.
    pub body: Vec<Token>,
}

pub struct Crate {
    pub modules: BTreeMap<Segments, Module>,
}

impl Module {
    fn parse(source: &str) -> Module {
        let (mut module, mut tokens) = (Module::default(), tokens::of_product(source).into_iter().peekable());
        while let Some(token) = tokens.next() {
            if token.word() != Some("use") || tokens.peek() == Some(&Token::Mark('<')) {
                module.body.push(token);
                continue;
            }
            let is_public =
                module.body.last().is_some_and(|last| last.word() == Some("pub") || *last == Token::Mark(')'));
            let tree: Vec<_> = tokens.by_ref().take_while(|token| *token != Token::Mark(';')).collect();
            module.import(Segments::new(), &tree, is_public);
        }
        module
    }

    fn import(&mut self, mut path: Segments, tree: &[Token], is_public: bool) {
        let name = match tree {
            [Token::Word(segment), rest @ ..] if segment != "as" => {
                if segment != "self" || path.is_empty() {
                    path.push(segment.clone());
                }
                return self.import(path, rest, is_public);
            }
            [Token::Colons, rest @ ..] => return self.import(path, rest, is_public),
            [Token::Mark('{'), branches @ .., _] => {
                let mut depth = 0;
                let separates = |token: &Token| {
                    depth += i32::from(*token == Token::Mark('{')) - i32::from(*token == Token::Mark('}'));
                    depth == 0 && *token == Token::Mark(',')
                };
                for branch in branches.split(separates).filter(|branch| !branch.is_empty()) {
                    self.import(path.clone(), branch, is_public);
                }
                return;
            }
            [Token::Mark('*')] => "*".into(),
            [_, Token::Word(alias)] => alias.clone(),
            _ => path.last().unwrap().clone(),
        };
        self.imports.push(Import { name, path, is_public });
    }

    fn defines(&self, name: &str) -> bool {
        const ITEMS: [&str; 7] = ["const", "enum", "fn", "static", "struct", "trait", "type"];
        self.body.windows(2).any(|pair| pair[1].word() == Some(name) && ITEMS.contains(&pair[0].word().unwrap_or("")))
    }

    /// Every path in the body, of one segment or more.
    fn paths(&self) -> BTreeSet<Segments> {
        let joins = |left: &Token, right: &Token| {
            matches!(
                (left, right),
                (Token::Word(_), Token::Colons) | (Token::Colons | Token::Mark('.'), Token::Word(_))
            ) || left.word() == Some("mod")
        };
        let paths = self.body.chunk_by(joins).filter(|chunk| chunk[0].word().is_some());
        paths.map(|chunk| chunk.iter().filter_map(Token::word).map(String::from).collect()).collect()
    }
}

impl Crate {
    /// `folder` is the one that holds `lib.rs`.
    pub fn read(folder: &Path) -> Crate {
        Crate::with_files(&|name| std::fs::read_to_string(folder.join(name)).ok())
    }

    pub fn with_files(read: &dyn Fn(&str) -> Option<String>) -> Crate {
        let (mut modules, mut unread) = (BTreeMap::new(), vec![Segments::new()]);
        while let Some(path) = unread.pop() {
            let stem = if path.is_empty() { "lib".into() } else { path.join("/") };
            let source = read(&format!("{stem}.rs")).or_else(|| read(&format!("{stem}/mod.rs")));
            let module = Module::parse(&source.unwrap_or_else(|| panic!("the module {stem} has no file")));
            for declaration in module.body.windows(3) {
                if let [keyword, Token::Word(child), Token::Mark(';')] = declaration
                    && keyword.word() == Some("mod")
                {
                    unread.push([&path[..], std::slice::from_ref(child)].concat());
                }
            }
            modules.insert(path, module);
        }
        Crate { modules }
    }

    /// For each module, the others that define what it names. Declaring a module or exporting a name again is no use of it.
    pub fn dependencies(&self) -> Graph {
        let needs = |(at, module): (&Segments, &Module)| {
            let mut paths = module.paths();
            paths.extend(module.imports.iter().filter(|import| !import.is_public).map(|import| import.path.clone()));
            let owners = paths.iter().filter_map(|path| self.owner(at, path));
            (at.clone(), owners.filter(|owner| owner != at).collect())
        };
        self.modules.iter().map(needs).collect()
    }

    /// The module that defines the item that `path` names in the module `at`, or else `at`. A module has no owner.
    fn owner(&self, at: &[String], path: &[String]) -> Option<Segments> {
        let (first, rest) = path.split_first()?;
        let (module, child) = (&self.modules[at], [at, &path[..1]].concat());
        let renamed = |import: &&Import| import.name == *first && import.path != path[..1];
        match first.as_str() {
            "crate" => self.owner(&[], rest),
            "super" => self.owner(at.split_last()?.1, rest),
            "self" => self.owner(at, rest),
            _ if self.modules.contains_key(&child) && !rest.is_empty() => self.owner(&child, rest),
            _ if let Some(import) = module.imports.iter().find(renamed) => {
                let is_external = !self.is_inside(at, &import.path[0]);
                if is_external { None } else { self.owner(at, &[&import.path[..], rest].concat()) }
            }
            _ if self.modules.contains_key(&child) => None,
            _ => self.exported_by_glob(at, first).or_else(|| Some(at.to_vec())),
        }
    }

    /// Whether a path that starts so in the module `at` stays in this crate.
    pub fn is_inside(&self, at: &[String], first: &String) -> bool {
        let child = [at, std::slice::from_ref(first)].concat();
        ["crate", "super", "self"].contains(&first.as_str()) || self.modules.contains_key(&child)
    }

    fn exported_by_glob(&self, at: &[String], name: &str) -> Option<Segments> {
        let globs = self.modules[at].imports.iter().filter(|import| import.name == "*");
        let mut children = globs.map(|import| [at, &import.path[..]].concat());
        children.find(|child| self.modules.get(child).is_some_and(|module| module.defines(name)))
    }
}
