//! Rules that the compiler's own source keeps.

mod contributing;
mod imports;
mod messages;
mod modules;
mod tokens;

use std::path::Path;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}
