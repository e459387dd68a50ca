//! Runs every program under `tests/` and `examples/`, and every example in the docs. `docs/testing.md` has the formats.

mod alpha;
mod case;
mod docs;
#[path = "../support/mod.rs"]
mod support;
mod transcript;

use case::Case;
use libtest_mimic::{Arguments, Trial};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn main() -> ExitCode {
    let share = setting("TERTIUM_TEST_SHARE").map_or(1, |share| share.parse().expect("the share is a number"));
    let sources = ["tests", "examples"].into_iter().flat_map(|folder| files_under(&Path::new(ROOT).join(folder)));
    let mut trials = Vec::new();
    for case in sources.filter_map(|path| Case::of_file(&path)).step_by(share) {
        for &mode in case.modes() {
            let case = case.clone();
            trials.push(Trial::test(format!("{}::{}", mode.name(), relative(&case.path)), move || case.check(mode)));
        }
    }
    if setting("TERTIUM_TEST_UNDER").is_none() && setting("TERTIUM_TEST_AOT").is_none() {
        trials.extend(files_under(&Path::new(ROOT).join("tests/messages")).into_iter().map(transcript::trial));
    }
    let pages = files_under(&Path::new(ROOT).join("docs")).into_iter().chain([Path::new(ROOT).join("README.md")]);
    trials.extend(pages.filter(|page| page.extension() == Some("md".as_ref())).flat_map(|page| docs::trials(&page)));
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn setting(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

fn relative(path: &Path) -> String {
    path.strip_prefix(ROOT).unwrap_or(path).display().to_string()
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = std::fs::read_dir(folder).into_iter().flatten().map(|it| it.unwrap().path()).collect();
    paths.sort();
    paths.into_iter().flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}
