//! The order of the sources: each after those that it mentions.

use super::graph::{Graph, Origin};
use super::mentions::{self, Shape, Shapes, Waiting, Walked};
use crate::project::{Progress, Project};
use crate::statics::Elaborator;
use crate::statics::env::Key;
use tertium_core::diagnostic::Diagnostic;

/// A source with the modules that it takes from elsewhere.
pub struct Needs {
    pub source: usize,
    pub modules: Vec<(Key, Origin)>,
}

/// The roots and all that they need. The walk of a source starts again once that of another, which it was the
/// first to mention, has ended. So there are at most twice as many walks as sources.
pub fn order(project: &mut Project, graph: &Graph, roots: &[usize]) -> Progress<Vec<Needs>> {
    let (mut order, mut shapes) = (Vec::new(), vec![None; graph.sources.len()]);
    for &root in roots {
        let mut pending = Vec::from_iter(shapes[root].is_none().then_some(root));
        while let Some(&source) = pending.last() {
            match walk(project.elaborator, graph, source, &shapes) {
                Ok((needs, bound)) => {
                    order.push(needs);
                    shapes[source] = Some(bound);
                    pending.pop();
                }
                Err(Waiting { source, place }) => {
                    if let Some(start) = pending.iter().position(|&waiting| waiting == source) {
                        return project.stop(cycle(project.elaborator, graph, &pending[start..]), Some(place));
                    }
                    pending.push(source);
                }
            }
        }
    }
    Ok(order)
}

fn walk(
    elaborator: &mut Elaborator,
    graph: &Graph,
    source: usize,
    shapes: &[Option<Shapes>],
) -> Walked<(Needs, Shapes)> {
    let mut modules: Vec<(Key, Origin)> = Vec::new();
    let bound = mentions::walk(&graph.sources[source].decs, &mut |key, place| {
        let origin = graph.origin(source, key);
        let shape = match &origin {
            &Some(Origin::Source(source)) => {
                shapes[source].as_ref().ok_or(Waiting { source, place })?.get(&key).cloned()
            }
            Some(Origin::Library(env)) => env.get(key).map(|entry| Shape::of(&entry.binding)),
            None => elaborator.library_binding(key, false, false).as_ref().map(Shape::of),
        };
        if !modules.iter().any(|&(known, _)| known == key) {
            modules.extend(origin.map(|origin| (key, origin)));
        }
        Ok(shape.unwrap_or_default())
    })?;
    Ok((Needs { source, modules }, bound))
}

fn cycle(elaborator: &Elaborator, graph: &Graph, sources: &[usize]) -> Diagnostic {
    let name = |&source: &usize| &*elaborator.sources.file(graph.sources[source].file).name;
    let names: Vec<_> = sources.iter().chain(&sources[..1]).map(name).collect();
    Diagnostic::error(format!("`{}` depends on itself", names[0])).note(format!("the cycle is {}", names.join(" -> ")))
}
