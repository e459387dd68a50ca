//! Standard ML '97 and its Basis Library, to Core. Internal to Tertium, with no stable interface.
//!
//! A [`Session`] reads a `project`'s files. Each top-level declaration is parsed (`syntax`) and elaborated
//! (`statics`, over `types`), which loads the files of the `library` that it needs and compiles modules away. When
//! all types are known, `translate` makes Core of it.

mod annotations;
pub mod editing;
mod library;
mod limits;
mod options;
mod project;
mod session;
mod statics;
mod symbol;
mod syntax;
mod translate;
mod types;

pub use annotations::Annotations;
pub use options::{Architecture, DefaultTypes, Options};
pub use session::{Entry, Input, Session};
pub use translate::c_header;
