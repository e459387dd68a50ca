//! Finds the names that each file of the Basis Library declares. The build script uses this too.
//!
//! A declaration counts if it starts in column 0. A datatype's constructors must be on that same line.

use std::io;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Variable,
    Constructor,
    Type,
    Structure,
    Signature,
    Functor,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Declared<'a> {
    pub name: &'a str,
    pub kind: Kind,
    pub file: usize,
}

/// The relative path and the text of each source file under a folder, in order.
pub fn read_folder(folder: &Path) -> io::Result<Vec<(String, String)>> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if path.is_dir() {
            files.extend(read_folder(&path)?.into_iter().map(|(inner, text)| (format!("{name}/{inner}"), text)));
        } else if [".sml", ".sig", ".fun", ".mlb"].iter().any(|extension| name.ends_with(extension)) {
            files.push((name.into(), std::fs::read_to_string(&path)?));
        }
    }
    files.sort();
    Ok(files)
}

/// What the files declare, sorted.
pub fn declarations<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<Declared<'a>> {
    let mut all = Vec::new();
    for (file, text) in texts.enumerate() {
        let mut previous = "";
        for (keyword, rest) in text.lines().filter_map(|line| line.split_once(' ')) {
            let keyword = if keyword == "and" { previous } else { keyword };
            let kind = match keyword {
                "val" | "fun" => Kind::Variable,
                "exception" => Kind::Constructor,
                "type" | "datatype" => Kind::Type,
                "structure" => Kind::Structure,
                "signature" => Kind::Signature,
                "functor" => Kind::Functor,
                _ => continue,
            };
            previous = keyword;
            all.extend(first_name(rest).map(|name| Declared { name, kind, file }));
            if let ("datatype", Some((_, constructors))) = (keyword, rest.split_once('=')) {
                let names = constructors.split('|').filter_map(first_name);
                all.extend(names.map(|name| Declared { name, kind: Kind::Constructor, file }));
            }
        }
    }
    all.sort();
    all
}

/// The first identifier that is neither a type variable nor a keyword.
fn first_name(text: &str) -> Option<&str> {
    text.split([' ', '(', ')', ',']).find(|word| !matches!(*word, "" | "op" | "rec") && !word.starts_with('\''))
}
