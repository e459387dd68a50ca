//! Imports inside the runtime run one way, and in the order that `docs/architecture.md` shows.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A module's path from the root of the crate.
type Module = Vec<String>;

fn read_modules(folder: &Path, parent: &Module, texts: &mut BTreeMap<Module, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let mut module = parent.clone();
        let name = path.file_stem().unwrap().to_str().unwrap();
        module.extend((!["mod", "lib"].contains(&name)).then(|| name.to_owned()));
        if path.is_dir() {
            read_modules(&path, &module, texts);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            texts.insert(module, text.split("#[cfg(test)]").next().unwrap().into());
        }
    }
}

/// The paths in a text that start at `root`, without it. Each name in braces ends a path of its own.
fn paths_from(root: &str, text: &str) -> Vec<String> {
    let mut paths = Vec::new();
    for rest in text.split(root).skip(1) {
        let end = rest.find(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).unwrap();
        let names = rest[end..].strip_prefix('{').map_or("", |list| list.split('}').next().unwrap());
        paths.extend(names.trim().trim_end_matches(',').split(',').map(|name| rest[..end].to_owned() + name.trim()));
    }
    paths
}

/// For each module, its children and the modules that it names.
fn dependencies() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut texts = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Module::new(), &mut texts);
    let resolve = |start: &[String], path: &str| {
        let mut module: Module = start.iter().cloned().chain(path.split("::").map(String::from)).collect();
        while !texts.contains_key(&module) {
            module.pop();
        }
        module
    };
    let needs = |module: &Module, text: &str| {
        let parent = &module[..module.len().saturating_sub(1)];
        let children = texts.keys().filter(|other| other.split_last().is_some_and(|(_, start)| start == module));
        let mut needs: BTreeSet<Module> = children.cloned().collect();
        needs.extend(paths_from("crate::", text).iter().map(|path| resolve(&[], path)));
        needs.extend(paths_from("super::", text).iter().map(|path| resolve(parent, path)));
        needs
    };
    texts.iter().map(|(module, text)| (module.clone(), needs(module, text))).collect()
}

#[test]
fn no_modules_import_each_other() {
    let mut left = dependencies();
    while let Some(leaf) = left.keys().find(|&module| left[module].iter().all(|other| !left.contains_key(other))) {
        left.remove(&leaf.clone());
    }
    let names: Vec<_> = left.keys().map(|module| module.join("::")).collect();
    assert!(names.is_empty(), "these are in a circle, or import one: {names:?}");
}

#[test]
fn the_layers_are_as_the_docs_show_them() {
    let page = include_str!("../../docs/architecture.md");
    let table = page.lines().skip_while(|line| !line.starts_with("| Layer |"));
    let rows: Vec<_> = table.map_while(|line| line.split('|').nth(2)).collect();
    let layer = |name: &String| {
        let row = rows.iter().position(|row| row.contains(&format!("`{name}`")));
        row.unwrap_or_else(|| panic!("`{name}` is in no layer"))
    };
    for (module, needs) in dependencies() {
        let Some(upper) = module.first() else { continue };
        for lower in needs.iter().filter_map(|other| other.first()).filter(|&lower| lower != upper) {
            assert!(layer(lower) < layer(upper), "{} imports `{lower}`", module.join("::"));
        }
    }
}
