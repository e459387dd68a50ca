//! All the places where objects are, as a collection sees them.

use super::large::LargeObjects;
use super::old::Space;
use super::remembered::Remembered;
use super::weak::Holders;
use super::young::Young;
use crate::object::Object;

pub struct Spaces {
    pub young: Young,
    pub remembered: Remembered,
    pub old: Space,
    pub large: LargeObjects,
    pub weak: Holders,
    /// The static objects that are roots.
    pub statics: Vec<Object>,
}

impl Spaces {
    pub fn new(young: Young) -> Spaces {
        let remembered = Remembered::new(young.region());
        let (old, large, weak, statics) = Default::default();
        Spaces { young, remembered, old, large, weak, statics }
    }
}
