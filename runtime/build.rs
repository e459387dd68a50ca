//! Tells the `tertium` package where this crate's source is, which it builds again as a static library.

fn main() {
    let root = std::env::var("CARGO_MANIFEST_DIR").expect("cargo sets it");
    println!("cargo::metadata=root={root}");
    // With the whole path here, this runs again once the checkout has been moved.
    println!("cargo::rerun-if-changed={root}/build.rs");
}
