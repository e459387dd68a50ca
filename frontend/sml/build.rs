//! Embeds the files of the Basis Library, with an index of the names that they declare.

#[path = "src/library/index.rs"]
mod index;

use std::fmt::Write;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=basis");
    let folder = PathBuf::from(std::env::var("CARGO_MANIFEST_DIR")?).join("basis");
    let files = index::read_folder(&folder)?;
    let mut code = String::from("Index { files: &[\n");
    for (name, _) in &files {
        // No whole path is written down, so the checkout can be moved.
        writeln!(code, r#"({name:?}, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/basis/", {name:?}))),"#)?;
    }
    code.push_str("], declared: &[\n");
    for declared in index::declarations(files.iter().map(|(_, text)| text.as_str())) {
        let index::Declared { name, kind, file } = declared;
        writeln!(code, "Declared {{ name: {name:?}, kind: Kind::{kind:?}, file: {file} }},")?;
    }
    code.push_str("] }\n");
    Ok(std::fs::write(PathBuf::from(std::env::var("OUT_DIR")?).join("basis.rs"), code)?)
}
