//! The paths of description files, of which those that start with `$` are anchored.

use crate::library::shelf::{BASIS, ROOT};
use crate::options::Options;
use crate::project::paths;
use std::path::{Path, PathBuf};
use tertium_core::diagnostic::Diagnostic;

/// The folders that `bind:` options have given to anchors. Of two for one name, the later holds.
pub type Anchors = Vec<(String, PathBuf)>;

/// The ML Basis file that stands for one of SML/NJ's libraries.
fn built_in(name: &str) -> Option<PathBuf> {
    match name {
        "basis.cm" | "basis-2004.cm" | "basis-2015.cm" => Some(BASIS.into()),
        "smlnj-lib.cm" => Some(Path::new(ROOT).join("smlnj-lib/Util/smlnj-lib.mlb")),
        "pp-lib.cm" => Some(Path::new(ROOT).join("smlnj-lib/PP/pp-lib.mlb")),
        "ml-yacc-lib.cm" => Some(Path::new(ROOT).join("mlyacc-lib/mlyacc-lib.mlb")),
        _ => None,
    }
}

/// The file that a path written in `folder` stands for. An anchor that is not bound is taken for a path variable.
pub fn resolve(written: &str, folder: &Path, anchors: &Anchors, options: &Options) -> Result<PathBuf, Box<Diagnostic>> {
    let Some(anchored) = written.strip_prefix('$') else {
        // The first CM found its libraries by a search path.
        let path = folder.join(written);
        return Ok(built_in(written).filter(|_| !path.exists()).unwrap_or(path));
    };
    let (anchor, rest) = match anchored.split_once('/').unwrap_or((anchored, "")) {
        ("", rest) => (rest.split('/').next().unwrap_or(rest), rest),
        parts => parts,
    };
    if let Some((_, root)) = anchors.iter().rfind(|bound| bound.0 == anchor) {
        return Ok(root.join(rest));
    }
    let name = rest.rsplit('/').next().unwrap_or(rest);
    if let Some(library) = built_in(name).filter(|_| anchor == name || anchor.starts_with("SMLNJ-")) {
        return Ok(library);
    }
    paths::resolve(&format!("$({anchor})/{rest}"), Path::new(""), options).map_err(|fault| {
        let error = Diagnostic::error(format!("cannot find `{written}`: {}", fault.message));
        let error =
            error.note("the libraries built in are $/basis.cm, $/smlnj-lib.cm, $/pp-lib.cm and $/ml-yacc-lib.cm");
        Box::new(Diagnostic { hint: fault.hint, ..error })
    })
}
