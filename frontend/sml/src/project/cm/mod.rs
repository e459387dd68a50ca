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

use super::made::Compiled;
use super::{Progress, Project, folder_of};
use crate::library::shelf::ROOT;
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

pub fn is_description(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("cm"))
}

/// The file that a program means by an anchored path.
pub fn anchored(project: &mut Project, written: &str, place: Span) -> Progress<PathBuf> {
    anchors::resolve(written, Path::new(""), &Vec::new(), &project.elaborator.options)
        .or_else(|error| project.stop(*error, Some(place)))
}

/// Brings into scope what a group or a library exports.
pub fn make(project: &mut Project, path: &Path, place: Option<Span>) -> Progress {
    let outer = project.annotations;
    for annotation in SYNTAX {
        project.annotations.set(annotation).expect("the annotation exists");
    }
    project.depth += 1;
    let exports = build(project, path, place);
    project.depth -= 1;
    project.annotations = outer;
    exports.map(|exports| exports.into_iter().for_each(|entry| project.elaborator.scope.bind(entry)))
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
    let scope = &mut project.elaborator.scope;
    let floor = scope.isolate();
    scope.import_library();
    scope.open(&compiled.imports);
    let mark = scope.mark();
    let progress = project.program(source.file, folder_of(&path));
    let env = Rc::new(project.elaborator.scope.take(mark, |_| true));
    project.elaborator.scope.restore(floor);
    compiled.env = env.clone();
    progress.map(|()| project.made.add(&source.identity, compiled))?;
    Ok(env)
}
