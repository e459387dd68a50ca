//! What an editor asks about a term file, whatever errors it has.

use crate::check::{self, Tables};
use crate::parse::{keywords, parse_leniently};
use crate::syntax::{Binder, Binding, Calculus, DataDeclaration, MISSING, Program, Span, TermKind};
use crate::tree::{self, Form, Local, Node, Pattern, PatternKind};
use crate::types::{Constructor, DataId, Head, Ty};
use std::collections::BTreeMap;
use tertium_core::FileId;
use tertium_core::editing::{CURSOR, Completion, Description, Heading, Index, Kind, Mention};

#[derive(Clone, Copy)]
enum Meaning {
    /// With its type at this place.
    Variable(Local, Ty),
    Constructor(Constructor),
    Type(DataId),
}

/// The types behind an index.
pub struct Meanings {
    tables: Tables,
    /// One for each mention.
    meanings: Vec<Meaning>,
}

struct Collector<'a> {
    tables: &'a Tables,
    names: &'a [Binder],
    found: BTreeMap<Span, Meaning>,
}

fn declaration(tables: &Tables, meaning: Meaning) -> (&str, Span) {
    let Binder { name, span } = match meaning {
        Meaning::Variable(local, _) => return (&tables.locals[local].name, tables.locals[local].span),
        Meaning::Constructor(constructor) => &tables.datatypes[constructor].name,
        Meaning::Type(id) => &tables.datatypes.all[id].name,
    };
    (name, *span)
}

impl Collector<'_> {
    /// Gives the first name in a phrase its meaning. The checker's own variables have names that are not there.
    fn note(&mut self, phrase: Span, meaning: Meaning) {
        let first = self.names.get(self.names.partition_point(|name| name.span.start < phrase.start));
        let is_it = |it: &&Binder| it.span.end <= phrase.end && *it.name == *declaration(self.tables, meaning).0;
        if let Some(name) = first.filter(is_it) {
            self.found.entry(name.span).or_insert(meaning);
        }
    }

    fn node(&mut self, node: &Node) {
        match &node.kind {
            tree::Kind::Var(local, _) => self.note(node.span, Meaning::Variable(*local, node.ty)),
            tree::Kind::Form(Form::Construct(constructor), _) => {
                self.note(node.span, Meaning::Constructor(*constructor))
            }
            tree::Kind::Match(_, arms) => arms.iter().for_each(|(pattern, _)| self.pattern(pattern)),
            _ => {}
        }
        node.for_each_child(|child| self.node(child));
    }

    fn pattern(&mut self, pattern: &Pattern) {
        let PatternKind::Form(form, parts) = &pattern.kind else { return };
        if let Form::Construct(constructor) = form {
            self.note(pattern.span, Meaning::Constructor(*constructor));
        }
        parts.iter().for_each(|part| self.pattern(part));
    }

    fn declarations(&mut self) {
        let Tables { locals, datatypes, .. } = self.tables;
        locals.iter().for_each(|(local, info)| self.note(info.span, Meaning::Variable(local, info.ty)));
        datatypes.constructors.values().for_each(|&it| self.note(datatypes[it].name.span, Meaning::Constructor(it)));
        // Types have one scope, so any name that is left and is a datatype's means that.
        let types: BTreeMap<_, _> = datatypes.type_names().collect();
        for name in self.names {
            if let Some(&Head::Data(id)) = types.get(&name.name) {
                self.note(name.span, Meaning::Type(id));
            }
        }
    }
}

/// Finds what every name in a text means. Nothing if even its calculus is unknown.
pub fn index(file: FileId, text: &str, default: Calculus) -> Option<(Index, Meanings)> {
    let (program, names) = parse_leniently(file, text, default)?;
    let (tables, root, _) = check::despite_errors(&program, &[]);
    let mut collector = Collector { tables: &tables, names: &names, found: BTreeMap::new() };
    collector.node(&root);
    collector.declarations();
    let mention = |(span, meaning)| {
        let declaration = Some(declaration(&tables, meaning).1);
        (Mention { span, declaration, definition: declaration }, meaning)
    };
    let (mentions, meanings) = collector.found.into_iter().map(mention).unzip();
    Some((Index { mentions, matches: Vec::new(), headings: headings(&program) }, Meanings { tables, meanings }))
}

fn headings(program: &Program) -> Vec<Heading> {
    let heading = |kind, name: &Binder, last: Span| {
        (*name.name != *MISSING).then(|| Heading {
            kind,
            name: name.span,
            whole: name.span.to(last),
            parts: Vec::new(),
        })
    };
    let of_datatype = |DataDeclaration { name, constructors, .. }: &DataDeclaration| {
        let parts: Vec<_> =
            constructors.iter().filter_map(|it| heading(Kind::Constructor, &it.name, it.name.span)).collect();
        heading(Kind::Type, name, parts.last().map_or(name.span, |last| last.whole)).map(|it| Heading { parts, ..it })
    };
    let of_binding = |Binding { binder, value }: &Binding| {
        let is_function = matches!(*value.kind, TermKind::Lambda(..) | TermKind::Mu(..));
        heading(if is_function { Kind::Function } else { Kind::Value }, binder, value.span)
    };
    let (mut headings, mut term) = (Vec::from_iter(program.datatypes.iter().filter_map(of_datatype)), &program.term);
    loop {
        let (bindings, body) = match &*term.kind {
            TermKind::Let(binding, body) => (std::slice::from_ref(binding), body),
            TermKind::LetRec(bindings, body) => (&bindings[..], body),
            _ => return headings,
        };
        headings.extend(bindings.iter().filter_map(of_binding));
        term = body;
    }
}

/// What can stand for the `CURSOR` in a text.
pub fn complete(file: FileId, text: &str, default: Calculus) -> Option<Vec<Completion>> {
    let (program, names) = parse_leniently(file, text, default)?;
    names.iter().find(|name| *name.name == *CURSOR)?;
    let mut tables = check::despite_errors(&program, &[]).0;
    let plain = |name: &str, kind| Completion { name: name.into(), kind, ty: None };
    let mut completions = Vec::new();
    for constructor in Vec::from_iter(tables.datatypes.constructors.values().copied()) {
        let ty = constructor_type(&mut tables, constructor);
        let name = &tables.datatypes[constructor].name.name;
        completions.push(Completion { ty: Some(tables.show(ty)), ..plain(name, Kind::Constructor) });
    }
    let is_typed = tables.calculus.is_typed();
    match &tables.at_cursor {
        Some(locals) => {
            completions.extend(locals.iter().map(|&local| &tables.locals[local]).map(|info| {
                let kind =
                    if tables.types.head(info.ty) == Some(Head::Function) { Kind::Function } else { Kind::Value };
                Completion { ty: is_typed.then(|| tables.show(info.ty)), ..plain(&info.name, kind) }
            }));
            completions.extend(["fst", "snd"].into_iter().filter(|_| is_typed).map(|it| plain(it, Kind::Function)));
            completions.extend(keywords(tables.calculus).map(|word| plain(word, Kind::Keyword)));
        }
        None => {
            completions.extend(tables.datatypes.type_names().filter(|_| is_typed).map(|it| plain(it.0, Kind::Type)))
        }
    }
    completions.retain(|it| it.name != MISSING && it.name != CURSOR);
    Some(completions)
}

fn datatype(tables: &mut Tables, id: DataId) -> Ty {
    tables.types.apply(Head::Data(id), &tables.datatypes.all[id].params)
}

fn constructor_type(tables: &mut Tables, constructor: Constructor) -> Ty {
    let result = datatype(tables, constructor.datatype);
    tables.datatypes[constructor].fields.iter().rfold(result, |to, &from| tables.types.function(from, to))
}

impl Meanings {
    pub fn describe(&mut self, mention: usize) -> Description {
        let (tables, meaning) = (&mut self.tables, self.meanings[mention]);
        let name = declaration(tables, meaning).0.to_owned();
        let (declaration, instance) = match meaning {
            Meaning::Variable(..) if !tables.calculus.is_typed() => (format!("{name} : untyped"), None),
            Meaning::Variable(local, here) => {
                let [general, here] = [tables.locals[local].ty, here].map(|ty| tables.show(ty));
                (format!("{name} : {general}"), (here != general).then_some(here))
            }
            Meaning::Constructor(constructor) => {
                let ty = constructor_type(tables, constructor);
                (format!("{name} : {}", tables.show(ty)), None)
            }
            Meaning::Type(id) => {
                let ty = datatype(tables, id);
                (format!("data {}", tables.show(ty)), None)
            }
        };
        Description { declaration, instance }
    }
}
