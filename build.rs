//! Builds the runtime as the static library that executables link with, for the compiler to carry.
//!
//! Cargo cannot yet hand a package the static library of a dependency, so this runs Cargo again, on a package that
//! wraps the runtime. Whatever the outer flags, the library is for the target's baseline. A debug build gets one that
//! is quick to make: a few seconds after a change to the runtime, where the optimised one takes half a minute.

use object::LittleEndian;
use object::elf::{FileHeader64, SHF_ALLOC, SHF_EXCLUDE};
use object::read::archive::ArchiveFile;
use object::read::elf::FileHeader;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|error| panic!("{name}: {error}"))
}

fn main() -> io::Result<()> {
    let out = PathBuf::from(variable("OUT_DIR"));
    let library = out.join("libtertium.a");
    println!("cargo::rerun-if-changed=build.rs");
    // Clippy has build scripts of its own, and links nothing.
    if cfg!(clippy) {
        return fs::write(library, []);
    }
    let runtime = variable("DEP_TERTIUM_RUNTIME_ROOT");
    println!("cargo::rerun-if-changed={runtime}/src");
    println!("cargo::rerun-if-changed={runtime}/Cargo.toml");
    let package = out.join("runtime");
    write_package(&package, &runtime)?;
    let mut archive = fs::read(build(&package)?)?;
    exclude_debug_sections(&mut archive).map_err(io::Error::other)?;
    fs::write(library, archive)
}

/// Rust's own library comes with megabytes of debugging information, and no flag of a linker strips that and keeps the
/// program's. Every linker leaves out a section that is marked so.
fn exclude_debug_sections(archive: &mut [u8]) -> object::Result<()> {
    let (endian, mut marked) = (LittleEndian, Vec::new());
    for member in ArchiveFile::parse(&*archive)?.members() {
        let bytes = member?.data(&*archive)?;
        let Ok(header) = FileHeader64::<LittleEndian>::parse(bytes) else { continue };
        let sections = header.sections(endian, bytes)?;
        for section in sections.iter() {
            let flags = section.sh_flags.get(endian);
            if sections.section_name(endian, section)?.starts_with(b".debug_") && flags & u64::from(SHF_ALLOC) == 0 {
                let at = (&raw const section.sh_flags).addr() - archive.as_ptr().addr();
                marked.push((at, flags | u64::from(SHF_EXCLUDE)));
            }
        }
    }
    marked.into_iter().for_each(|(at, flags)| archive[at..][..8].copy_from_slice(&flags.to_le_bytes()));
    Ok(())
}

fn write_package(package: &Path, runtime: &str) -> io::Result<()> {
    let runtime = runtime.replace('\\', "\\\\").replace('"', "\\\"");
    let manifest = format!(
        r#"package = {{ name = "tertium", edition = "2024" }}
lib = {{ path = "lib.rs", crate-type = ["staticlib"] }}
dependencies.tertium-runtime.path = "{runtime}"
profile.release = {{ lto = true, codegen-units = 1, panic = "abort" }}
profile.dev = {{ debug = false, debug-assertions = false, panic = "abort", package.tertium-runtime.opt-level = 1 }}
[workspace]
"#
    );
    fs::create_dir_all(package)?;
    fs::write(package.join("Cargo.toml"), manifest)?;
    // A lock file from an earlier build may name versions that are no longer at hand.
    _ = fs::remove_file(package.join("Cargo.lock"));
    fs::write(package.join("lib.rs"), "use tertium_runtime as _;\n")
}

/// The outer build has fetched all that the runtime depends on, so this one needs no network.
fn build(package: &Path) -> io::Result<PathBuf> {
    let (target, profile, products) = (variable("TARGET"), variable("PROFILE"), package.join("target"));
    let status = Command::new(variable("CARGO"))
        .args(["build", "--offline", "--target", &target, "--manifest-path"])
        .arg(package.join("Cargo.toml"))
        .args((profile == "release").then_some("--release"))
        .env("CARGO_TARGET_DIR", &products)
        .env("CARGO_BUILD_BUILD_DIR", &products)
        .env("CARGO_ENCODED_RUSTFLAGS", "")
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .status()?;
    if !status.success() {
        return Err(io::Error::other("the runtime's static library failed to build"));
    }
    Ok(products.join(target).join(profile).join("libtertium.a"))
}
