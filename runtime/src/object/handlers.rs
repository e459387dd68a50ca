//! From a return address to its frame's landing pad. Only the calls that have one are here, so that `tertium_raise`
//! finds an empty entry at once for most of the frames that it leaves.

use crate::abi::Image;

/// It fits in an instruction.
pub const HASH: usize = 0x61c8_8647;
pub const HASH_SHIFT: u32 = 24;

/// The return address, which is 0 in an empty entry, and the landing pad.
type Handler = [usize; 2];

/// An open-addressed table. A search does not wrap around: the table grows so that its last entry is always empty.
#[derive(Default)]
pub struct Handlers {
    /// The address of `table`'s entries.
    pub start: usize,
    /// Makes a byte offset of an entry from a hash.
    pub mask: usize,
    table: Vec<Handler>,
    count: usize,
}

impl Handlers {
    /// It starts with the return address of each barrier, and the landing pad that takes an exception through it.
    pub fn new(barriers: &[(usize, usize)]) -> Handlers {
        let mut handlers = Handlers::default();
        handlers.extend(barriers.iter().map(|&barrier| barrier.into()).collect());
        handlers
    }

    /// # Safety
    /// The image's tables must be valid.
    pub unsafe fn add(&mut self, image: &Image) {
        // SAFETY: the caller's promise.
        let catching = unsafe { image.calls() }.filter(|(_, call)| call.landing_pad != 0);
        self.extend(
            catching.map(|(code, call)| [call.offset, call.landing_pad].map(|at| code + at as usize)).collect(),
        );
    }

    fn extend(&mut self, mut handlers: Vec<Handler>) {
        self.count += handlers.len();
        let length = (self.count * 8).next_power_of_two().max(256);
        if (length - 1) * size_of::<Handler>() > self.mask {
            self.mask = (length - 1) * size_of::<Handler>();
            let old = std::mem::replace(&mut self.table, vec![[0; 2]; length + 1]);
            handlers.extend(old.into_iter().filter(|handler| handler[0] != 0));
        }
        for handler in handlers {
            let mut index = (handler[0].wrapping_mul(HASH) >> HASH_SHIFT & self.mask) / size_of::<Handler>();
            while self.table[index][0] != 0 {
                index += 1;
            }
            self.table[index] = handler;
            if index + 1 == self.table.len() {
                self.table.push([0; 2]);
            }
        }
        self.start = self.table.as_ptr() as usize;
    }
}
