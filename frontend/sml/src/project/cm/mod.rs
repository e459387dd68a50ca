//! SML/NJ's Compilation Manager: groups and libraries, whose members are listed in any order.
//!
//! Each `description` adds to one `graph`. The sources that the exports need are then put in `order` by their
//! `mentions`, and each is elaborated with just the modules that it mentions in scope.

mod anchors;
mod condition;
mod description;
mod graph;
mod lexer;
mod members;
mod mentions;
mod order;
mod source;
mod tools;

use super::loading::{self, Named};
use super::made::Compiled;
use super::{Progress, Project, folder_of};
use crate::library::shelf::ROOT;
use crate::statics::Elaborator;
use crate::statics::env::{Entry, Env, Key};
use graph::{Graph, Origin};
use order::Needs;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use tertium_core::Span;

/// What SML/NJ always has beyond the Definition.
const SYNTAX: [&str; 5] = [
    "allowOrPats true",
    "allowVectorExpsAndPats true",
    "allowSigWithtype true",
    "allowLineComments true",
    "allowWhereStructure true",
];

/// The file that a program means by an anchored path.
fn anchored(project: &mut Project, written: &str, place: Span) -> Progress<PathBuf> {
    anchors::resolve(written, Path::new(""), &Vec::new(), &project.elaborator.options)
        .or_else(|error| project.stop(*error, Some(place)))
}

impl Project<'_> {
    /// `CM.make`. At the top level a group with errors gives `false`, and elsewhere they are the program's.
    pub(super) fn make(&mut self, (written, span): Named, folder: &Path) -> Progress<bool> {
        self.elaborator.determine();
        self.end_step(true)?;
        let (start, decs, errors) = (self.point(), self.decs.len(), self.elaborator.errors.len());
        let (bases, only_parses) = (self.bases.clone(), self.elaborator.only_parses);
        let path = if written.starts_with('$') { None } else { Some(loading::locate(&written, folder)) };
        let path = path.map_or_else(|| anchored(self, &written, span), Ok);
        let progress = path.and_then(|path| self.group(&path, Some(span)));
        if self.steps.is_none() || self.elaborator.errors.len() == errors {
            return progress.and_then(|()| self.end_step(false)).map(|()| true);
        }
        self.elaborator.determine();
        let Elaborator { errors: all, warnings, scope, .. } = &mut *self.elaborator;
        warnings.extend(all.drain(errors..));
        scope.truncate(start.scope);
        self.made.truncate(start.made);
        self.decs.truncate(decs);
        (self.bases, self.elaborator.only_parses) = (bases, only_parses);
        Ok(false)
    }

    /// Brings into scope what a group or a library exports.
    pub(super) fn group(&mut self, path: &Path, place: Option<Span>) -> Progress {
        let outer = self.annotations;
        for annotation in SYNTAX {
            self.annotations.set(annotation).expect("the annotation exists");
        }
        self.depth += 1;
        let exports = build(self, path, place);
        self.depth -= 1;
        self.annotations = outer;
        exports.map(|exports| exports.into_iter().for_each(|entry| self.elaborator.scope.bind(entry)))
    }
}

fn build(project: &mut Project, path: &Path, place: Option<Span>) -> Progress<Vec<Entry>> {
    let additions = members::ml_basis(project, &Path::new(ROOT).join("basis/basis-2015.mlb"), place)?;
    let mut graph = Graph { sources: Vec::new(), groups: Vec::new(), interfaces: Default::default(), additions };
    let interface = description::read(project, &mut graph, (path, &Vec::new()), place)?;
    // The rest of `SMLofNJ` stands on `MLton`, which a group that has no use for it should not wait for.
    if graph.sources.iter().any(|source| project.elaborator.sources.file(source.file).text.contains("SMLofNJ")) {
        graph.additions = members::ml_basis(project, &Path::new(ROOT).join("basis/sml-nj-cm.mlb"), place)?;
    }
    let source_of = |origin: &Origin| if let &Origin::Source(source) = origin { Some(source) } else { None };
    let mut roots: Vec<_> = interface.exports.values().filter_map(source_of).collect();
    roots.sort_unstable();
    // A file that is being written may be needed by none yet.
    if let Some(unsaved) = &project.elaborator.options.unsaved {
        roots.extend((0..graph.sources.len()).filter(|&it| unsaved.0.contains_key(&graph.sources[it].identity)));
    }

    let mut envs = vec![Rc::default(); graph.sources.len()];
    for needs in order::order(project, &graph, &roots)? {
        envs[needs.source] = compile(project, &graph, &needs, &envs)?;
    }
    let entry = |(&key, origin): (&Key, &Origin)| provider(origin, &envs).get(key).cloned();
    let mut exports: Vec<_> = interface.exports.iter().filter_map(entry).collect();
    exports.sort_by_key(|entry| entry.span);
    Ok(exports)
}

fn provider<'a>(origin: &'a Origin, envs: &'a [Rc<Env>]) -> &'a Rc<Env> {
    match origin {
        Origin::Source(source) => &envs[*source],
        Origin::Library(env) => env,
    }
}

/// What a source declares. `envs` has that of each source before it.
fn compile(project: &mut Project, graph: &Graph, needs: &Needs, envs: &[Rc<Env>]) -> Progress<Rc<Env>> {
    let source = &graph.sources[needs.source];
    let imports = needs.modules.iter().filter_map(|(key, origin)| provider(origin, envs).get(*key)).cloned().collect();
    let file = project.elaborator.sources.file(source.file);
    let (text, path) = (file.text.clone(), PathBuf::from(&*file.name));
    let mut compiled = Compiled { text, imports, env: Rc::default() };
    if let Some(env) = project.made.find(&source.identity, &compiled) {
        return Ok(env);
    }
    if let Some(record) = &mut project.elaborator.record {
        let group = &graph.groups[source.group];
        record.unmentioned = group.own.keys().chain(group.imports.keys()).copied().collect();
    }
    let scope = &mut project.elaborator.scope;
    let floor = scope.isolate();
    scope.import_library();
    scope.open(&compiled.imports);
    let mark = scope.mark();
    let progress = project.program(source.file, folder_of(&path));
    let env = Rc::new(project.elaborator.scope.take(mark, |_| true));
    project.elaborator.scope.restore(floor);
    compiled.env = env.clone();
    project.go_on_after(progress).map(|()| project.made.add(&source.identity, compiled))?;
    Ok(env)
}
