//! What a test of the command would take too long to reach.

use super::Elaborator;
use crate::project::Project;

#[test]
fn all_types_together_are_limited() {
    let mut elaborator = Elaborator::new(Default::default());
    elaborator.start_entry();
    elaborator.types.capacity = elaborator.types.size();
    let doubling = "signature S = sig structure A : S and B : S end ".repeat(40);
    _ = Project::new(&mut elaborator).text("a.sml", format!("signature S = sig type t end {doubling}"));
    let messages: Vec<_> = elaborator.errors.iter().map(|error| &*error.message).collect();
    assert_eq!(
        messages,
        ["the limit on the size of all types together, 8000000 parts and 4 for each byte of source, is exceeded"]
    );
}
