//! The files of `$(SML_LIB)`, which are those of the folder `libraries`.

use std::path::Path;

/// The first component of the path of each.
pub const ROOT: &str = "$(SML_LIB)";

/// It stands for the Basis Library, and has no text.
pub const BASIS: &str = "$(SML_LIB)/basis/basis.mlb";

type Files = &'static [(&'static str, &'static str)];

static EMBEDDED: Files = include!(concat!(env!("OUT_DIR"), "/libraries.rs"));

/// A debug build reads the folder beside the one that `TERTIUM_BASIS` names.
fn files() -> Files {
    #[cfg(debug_assertions)]
    {
        static EDITED: std::sync::LazyLock<Option<Files>> = std::sync::LazyLock::new(|| {
            let folder = Path::new(&std::env::var_os("TERTIUM_BASIS")?).join("../libraries");
            let files = super::index::read_folder(&folder).ok()?.leak();
            Some(files.iter().map(|(name, text)| (&**name, &**text)).collect::<Vec<_>>().leak())
        });
        if let Some(files) = *EDITED {
            return files;
        }
    }
    EMBEDDED
}

pub fn text(path: &Path) -> Option<&'static str> {
    let (files, name) = (files(), path.strip_prefix(ROOT).ok()?.to_str()?);
    files.binary_search_by_key(&name, |file| file.0).ok().map(|at| files[at].1)
}

pub fn has(path: &Path) -> bool {
    path == Path::new(BASIS) || text(path).is_some()
}

/// Whether a library has the Basis Library's default types, and not the program's.
pub fn is_wide(path: &Path) -> bool {
    path.starts_with(Path::new(ROOT).join("basis"))
}

/// The paths, below `ROOT`, of the ML Basis files.
pub fn libraries() -> impl Iterator<Item = &'static str> {
    files().iter().map(|file| file.0).filter(|name| name.ends_with(".mlb"))
}

/// The same without the fragments and other names of the Basis Library, for a message.
pub fn main_libraries() -> Vec<&'static str> {
    let is_main = |name: &&str| {
        name.ends_with("-lib.mlb")
            || ["mlton", "sml-nj", "unsafe"].iter().any(|stem| name.ends_with(&format!("/{stem}.mlb")))
    };
    std::iter::once("basis/basis.mlb").chain(libraries().filter(is_main)).collect()
}

#[cfg(test)]
mod tests {
    use crate::{Input, Options, Session};

    #[test]
    fn every_library_elaborates_at_both_sizes_of_int() {
        for options in [Options::default(), Options::mlton()] {
            let mut session = Session::new(options);
            for name in super::libraries() {
                let text = format!("local $(SML_LIB)/{name} in end");
                let entry = session.elaborate(&[Input::Text { name: "all.mlb".into(), text }]);
                let render = |error| tertium_core::render::render(error, session.sources(), false);
                assert_eq!(entry.diagnostics.iter().map(render).collect::<String>(), "", "in {name}");
            }
        }
    }
}
