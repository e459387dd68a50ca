//! Embeds the files of the Basis Library, with an index of the names that they declare, and the other libraries.

#[path = "src/library/index.rs"]
mod index;

use std::fmt::Write;
use std::path::PathBuf;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let (files, table) = embed("basis")?;
    let mut code = format!("Index {{ files: {table}, declared: &[\n");
    for declared in index::declarations(files.iter().map(|(_, text)| text.as_str())) {
        let index::Declared { name, kind, file } = declared;
        writeln!(code, "Declared {{ name: {name:?}, kind: Kind::{kind:?}, file: {file} }},")?;
    }
    code.push_str("] }\n");
    std::fs::write(out.join("basis.rs"), code)?;
    Ok(std::fs::write(out.join("libraries.rs"), embed("libraries")?.1)?)
}

/// The files of a folder, and the code of a table of their names and texts.
fn embed(folder: &str) -> Result<(Vec<(String, String)>, String)> {
    println!("cargo::rerun-if-changed={folder}");
    let files = index::read_folder(&PathBuf::from(std::env::var("CARGO_MANIFEST_DIR")?).join(folder))?;
    let mut table = String::from("&[\n");
    for (name, _) in &files {
        // No whole path is written down, so the checkout can be moved.
        writeln!(table, r#"({name:?}, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/{folder}/", {name:?}))),"#)?;
    }
    Ok((files, table + "]"))
}
