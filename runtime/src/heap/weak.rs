//! Weak pointers. A holder is an array of one value, whose header calls the value's pointers raw, so that no
//! collection follows them. Its tag is one more than their number, or 0 once any has died.

use super::young::Region;
use crate::abi::{ELEMENTS_OFFSET, Header, Kind, WORD};
use crate::object::{Object, Slot};

#[derive(Default)]
pub struct Holders {
    /// Those that are young, or hold a young pointer.
    young: Vec<Object>,
    old: Vec<Object>,
    /// Whether a holder has been emptied since this was last reset.
    pub emptied: bool,
}

fn set_tag(holder: Object, tag: usize) {
    holder.set_header(Header::new(Kind::Sequence, holder.header().element_size(), 0, tag as u32));
}

pub fn is_full(holder: Object) -> bool {
    holder.header().tag() > 0
}

fn slots(holder: Object) -> impl Iterator<Item = Slot> {
    let header = holder.header();
    (1..header.tag() as usize).map(move |from_end| holder.at(ELEMENTS_OFFSET + header.raw() - from_end * WORD))
}

impl Holders {
    /// Makes a new array the holder of another's one element. It stays empty for a number, which is no object.
    pub fn add(&mut self, holder: Object, source: Object) {
        let header = source.header();
        if header.pointers() > 0 || header.element_size() > WORD {
            holder.at(ELEMENTS_OFFSET).copy_from(source.at(ELEMENTS_OFFSET), header.element_size());
            set_tag(holder, header.pointers() + 1);
            self.young.push(holder);
        }
    }

    /// Ends a collection, of which `survivor` says where it left a value, if that lives.
    pub fn update(&mut self, major: bool, young: Region, survivor: impl Fn(usize) -> Option<usize>) {
        if major {
            self.young.append(&mut self.old);
        }
        self.young.retain_mut(|holder| {
            let Some(moved) = survivor(holder.0) else { return false };
            *holder = Object(moved);
            if slots(*holder).try_for_each(|slot| survivor(slot.get()).map(|value| slot.set(value))).is_none() {
                set_tag(*holder, 0);
                self.emptied = true;
                return false;
            }
            let is_young = young.contains(moved) || slots(*holder).any(|slot| young.contains(slot.get()));
            self.old.extend((!is_young).then_some(*holder));
            is_young
        });
    }
}
