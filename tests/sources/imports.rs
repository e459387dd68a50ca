//! Imports run one way inside each crate, between files and between folders, and say what they take.

use crate::modules::{Crate, Graph, Segments};
use crate::root;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

const CRATES: [&str; 8] = [
    "backend/src",
    "cps/src",
    "frontend/core/src",
    "frontend/sml/src",
    "frontend/terms/src",
    "runtime/src",
    "semantics/src",
    "src",
];

fn shown(module: &Segments) -> String {
    if module.is_empty() { "lib".into() } else { module.join("::") }
}

/// The same imports, between the outermost modules that hold one end and not the other.
fn between_folders(files: &Graph) -> Graph {
    let mut folders = Graph::new();
    for (user, needs) in files {
        for used in needs {
            if let Some(fork) = user.iter().zip(used).position(|(one, other)| one != other) {
                folders.entry(user[..=fork].to_vec()).or_default().insert(used[..=fork].to_vec());
            }
        }
    }
    folders
}

/// The modules of a shortest way from `start` back to itself, beginning with the least.
fn circle_through<'a>(start: &'a Segments, graph: &'a Graph) -> Option<Vec<&'a Segments>> {
    let (mut reached_from, mut queue) = (BTreeMap::new(), VecDeque::from([start]));
    while !reached_from.contains_key(start) {
        let user = queue.pop_front()?;
        for used in graph.get(user).into_iter().flatten() {
            reached_from.entry(used).or_insert_with(|| {
                queue.push_back(used);
                user
            });
        }
    }
    let earlier = |module: &&Segments| Some(reached_from[module]).filter(|&user| user != start);
    let mut circle: Vec<_> = std::iter::successors(Some(start), earlier).collect();
    circle.reverse();
    let least = (0..circle.len()).min_by_key(|&index| circle[index])?;
    circle.rotate_left(least);
    Some(circle)
}

fn circles(sources: &Crate) -> BTreeSet<String> {
    let files = sources.dependencies();
    let mut found = BTreeSet::new();
    for graph in [&between_folders(&files), &files] {
        for circle in graph.keys().filter_map(|start| circle_through(start, graph)) {
            found.insert(circle.into_iter().map(shown).collect::<Vec<_>>().join(" -> "));
        }
    }
    found
}

#[test]
fn no_modules_import_each_other() {
    let mut faults = String::new();
    for folder in CRATES {
        for circle in circles(&Crate::read(&root().join(folder))) {
            faults += &format!("{folder}: {circle} -> and back\n");
        }
    }
    assert!(faults.is_empty(), "move what is shared into a module below these:\n{faults}");
}

#[test]
fn no_module_imports_all_of_another() {
    let mut faults = String::new();
    for folder in CRATES {
        let sources = Crate::read(&root().join(folder));
        for (at, module) in &sources.modules {
            for import in module.imports.iter().filter(|import| import.name == "*" && !import.is_public) {
                let is_of_variants = import.path.last().is_some_and(|last| last.starts_with(char::is_uppercase));
                if sources.is_inside(at, &import.path[0]) && !is_of_variants {
                    faults += &format!("{folder}: {} has `use {}::*`\n", shown(at), import.path.join("::"));
                }
            }
        }
    }
    assert!(faults.is_empty(), "import by name:\n{faults}");
}

#[test]
fn the_layers_of_the_runtime_are_as_the_docs_show_them() {
    let page = include_str!("../../docs/architecture.md");
    let table = page.lines().skip_while(|line| !line.starts_with("| Layer |"));
    let rows: Vec<_> = table.map_while(|line| line.split('|').nth(2)).collect();
    let layer = |name: &String| {
        let row = rows.iter().position(|row| row.contains(&format!("`{name}`")));
        row.unwrap_or_else(|| panic!("`{name}` is in no layer"))
    };
    for (module, needs) in Crate::read(&root().join("runtime/src")).dependencies() {
        let Some(upper) = module.first() else { continue };
        for lower in needs.iter().filter_map(|other| other.first()).filter(|&lower| lower != upper) {
            assert!(layer(lower) < layer(upper), "{} imports `{lower}`", shown(&module));
        }
    }
}

#[test]
fn circles_are_found_however_they_are_written() {
    let circles_of = |files: &[(&str, &str)]| {
        let read = |name: &str| files.iter().find(|file| file.0 == name).map(|file| file.1.to_owned());
        Vec::from_iter(circles(&Crate::with_files(&read)))
    };
    let (lib, a) = (("lib.rs", "mod a; mod b; pub use a::*; pub use b::B;"), ("a.rs", "use crate::B; struct A(B);"));
    assert_eq!(circles_of(&[lib, a, ("b.rs", "struct B; // crate::A\n#[cfg(test)] mod t { use crate::A; }")]), [""; 0]);
    for b in ["use crate::{a::{self, A}};", "fn f(_: super::A) {}", "use crate::a as other; fn f() { other::g() }"] {
        assert_eq!(circles_of(&[lib, a, ("b.rs", b)]), ["a -> b"], "{b}");
    }
    let through_folder = [lib, a, ("b/mod.rs", "mod c; struct B;"), ("b/c.rs", "use crate::A;")];
    assert_eq!(circles_of(&through_folder), ["a -> b"]);
    assert_eq!(circles_of(&[("lib.rs", "mod a; fn f() { a::g() }"), ("a.rs", "use super::f;")]), ["lib -> a"]);
}
