//! From return addresses and sites to places in the source.

use super::path::Step;
use crate::abi::Image;
use rustc_hash::FxHashMap;
use std::fmt;

/// A place, apart from the calls that it was inlined at.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Frame<'a> {
    function: &'a [u8],
    file: &'a [u8],
    line: u32,
    column: u32,
    is_shared: bool,
}

#[derive(Clone, Copy)]
struct Call {
    image: u32,
    place: u32,
    catches: bool,
}

#[derive(Default)]
pub struct Places {
    images: Vec<Image>,
    /// By the low half of the return address, the calls of the first `indexed` images. Most runs never need it.
    calls: FxHashMap<u32, Call>,
    indexed: usize,
}

impl Places {
    /// # Safety
    /// The image's tables must be valid for as long as this is used.
    pub unsafe fn add(&mut self, image: &Image) {
        self.images.push(*image);
    }

    fn call(&mut self, return_address: u32) -> Option<Call> {
        for (image, index) in self.images[self.indexed..].iter().zip(self.indexed as u32..) {
            // SAFETY: the promise of the caller of `add`.
            self.calls.extend(unsafe { image.calls() }.map(|(code, call)| {
                let found = Call { image: index, place: call.place, catches: call.landing_pad != 0 };
                ((code + call.offset as usize) as u32, found)
            }));
        }
        self.indexed = self.images.len();
        self.calls.get(&return_address).copied()
    }

    /// Whether the frame is one of the program's, and has no landing pad.
    pub(super) fn passes_exceptions(&mut self, return_address: u32) -> bool {
        self.call(return_address).is_some_and(|call| !call.catches)
    }

    /// Innermost first. They last as long as the images.
    pub fn frames<'a>(&mut self, step: Step) -> Vec<Frame<'a>> {
        let found = match step {
            Step::Site(number) => self.images.iter().find_map(|image| {
                // SAFETY: the promise of the caller of `add`.
                let sites = unsafe { image.sites.as_slice() };
                Some((image, *sites.get((number as usize).checked_sub(image.first_site)?)?))
            }),
            Step::Return(address) => self.call(address).map(|call| (&self.images[call.image as usize], call.place)),
            Step::Gap => None,
        };
        let Some((image, first)) = found else { return Vec::new() };
        // SAFETY: likewise.
        let (places, names) = unsafe { (image.places.as_slice(), image.names.as_slice()) };
        let place = |number: u32| places.get((number as usize).checked_sub(1)?);
        let name = |start: u32| names[start as usize..].split(|&byte| byte == 0).next().unwrap_or_default();
        let frames = std::iter::successors(place(first), |inner| place(inner.caller)).map(|place| Frame {
            function: name(place.function),
            file: name(place.file),
            line: place.line,
            column: place.column,
            is_shared: place.is_shared != 0,
        });
        frames.collect()
    }
}

impl fmt::Display for Frame<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}:{}", String::from_utf8_lossy(self.file), self.line, self.column)?;
        if self.is_shared {
            f.write_str(" or another branch")?;
        }
        if self.function.is_empty() { Ok(()) } else { write!(f, " in {}", String::from_utf8_lossy(self.function)) }
    }
}
