//! The guide for contributors names only files that exist.

use crate::root;

#[test]
fn every_path_in_the_guide_exists() {
    let guide = std::fs::read_to_string(root().join("CONTRIBUTING.md")).unwrap();
    let paths: Vec<_> =
        guide.split('`').skip(1).step_by(2).filter(|it| it.contains('/') && !it.contains(' ')).collect();
    assert!(paths.len() > 30);
    assert_eq!(Vec::from_iter(paths.into_iter().filter(|path| !root().join(path).exists())), [""; 0]);
}
