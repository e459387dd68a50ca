//! All the places where objects are, as a collection sees them.

use super::large::LargeObjects;
use super::old::Space;
use super::remembered::Remembered;
use super::young::Young;
use crate::object::Object;

pub struct Spaces {
    pub young: Young,
    pub remembered: Remembered,
    pub old: Space,
    pub large: LargeObjects,
    /// The static objects that are roots.
    pub statics: Vec<Object>,
}

impl Spaces {
    pub fn new(young: Young) -> Spaces {
        let remembered = Remembered::new(young.region());
        Spaces { young, remembered, old: Space::default(), large: LargeObjects::default(), statics: Vec::new() }
    }
}
