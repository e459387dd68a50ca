//! The members of one group, as its description lists them.

use super::graph::{Graph, Interface, Names, Origin, Source};
use super::source;
use crate::project::{Progress, Project};
use crate::statics::env::{Env, Key, Namespace};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;
use tertium_core::editing::identity;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Source,
    Group,
    Library,
}

/// What an export list can ask of a member.
pub struct Member {
    pub identity: PathBuf,
    pub kind: Kind,
    /// A source that `source(-)` leaves out.
    pub is_local: bool,
    pub exports: Names,
}

impl Member {
    pub fn imported(path: &Path, interface: &Interface) -> Member {
        let kind = if interface.is_library { Kind::Library } else { Kind::Group };
        Member { identity: identity(path), kind, is_local: false, exports: interface.exports.clone() }
    }
}

/// What an ML Basis file declares.
pub fn ml_basis(project: &mut Project, path: &Path, place: Option<Span>) -> Progress<Rc<Env>> {
    let (floor, mark) = (project.elaborator.scope.isolate(), project.elaborator.scope.mark());
    let progress = project.file(path, place);
    let is_module = |key: Key| matches!(key.0, Namespace::Structure | Namespace::Signature | Namespace::Functor);
    let env = project.elaborator.scope.take(mark, |entry| is_module(entry.key()));
    project.elaborator.scope.restore(floor);
    progress.map(|()| Rc::new(env))
}

pub fn interface_of(env: &Rc<Env>) -> Interface {
    let exports = env.entries().iter().map(|entry| (entry.key(), Origin::Library(env.clone()))).collect();
    Interface { is_library: true, exports }
}

/// Reads a source into a group, and gives what it declares.
pub fn add_source(project: &mut Project, graph: &mut Graph, group: usize, path: &Path, place: Span) -> Progress<Names> {
    if project.list(path) {
        return Ok(Names::default());
    }
    let file =
        project.reading(path, Some(place), |project, name, text| Ok(project.elaborator.sources.add(name, text)))?;
    let (index, decs) = (graph.sources.len(), source::parse(project, file)?);
    let declared = source::declared(&decs);
    if declared.is_empty() && !decs.is_empty() && !project.elaborator.only_parses {
        let warning = Diagnostic::warning(format!("`{}` declares no module, so it is never run", path.display()));
        let warning = warning.label(place, "").hint("put its code in a structure, which the group exports");
        project.elaborator.warnings.push(warning);
    }
    graph.sources.push(Source { identity: identity(path), file, decs, group });
    for &(key, span) in &declared {
        if let Some(Origin::Source(other)) = graph.groups[group].own.insert(key, Origin::Source(index))
            && other != index
        {
            let what = format!("{} `{}`", key.0.noun(), &project.elaborator.symbols[key.1]);
            let error = Diagnostic::error(format!("two members of one group declare the {what}"));
            return project.stop(error.note(both(project, graph, [other, index])), Some(span));
        }
    }
    Ok(declared.into_iter().map(|(key, _)| (key, Origin::Source(index))).collect())
}

/// Makes what a group or a library exports visible in a group. A source hides a name of a built-in library.
pub fn import(project: &mut Project, graph: &mut Graph, group: usize, exports: &Names, place: Span) -> Progress {
    for (&key, origin) in exports {
        match (graph.groups[group].imports.get(&key), origin) {
            (Some(&Origin::Source(old)), &Origin::Source(new)) if old != new => {
                let what = format!("{} `{}`", key.0.noun(), &project.elaborator.symbols[key.1]);
                let error = Diagnostic::error(format!("this and an earlier member each export a {what} of their own"));
                return project.stop(error.note(both(project, graph, [old, new])), Some(place));
            }
            (Some(Origin::Source(_)), _) => {}
            _ => _ = graph.groups[group].imports.insert(key, origin.clone()),
        }
    }
    Ok(())
}

fn both(project: &Project, graph: &Graph, sources: [usize; 2]) -> String {
    let [first, second] = sources.map(|source| &project.elaborator.sources.file(graph.sources[source].file).name);
    format!("one is in {first}, and the other in {second}")
}
