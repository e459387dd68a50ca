//! The end of an output buffer, which generated code appends single bytes to without a call.

use crate::abi::{ELEMENTS_OFFSET, Header, Kind, WORD};

const CAPACITY: usize = 4096;
/// No descriptor has this number, not even that of a closed file.
const SHUT: i64 = i64::MIN;

/// An array outside the heap. The collector leaves it alone, as it does a static object.
#[repr(C)]
struct Array<T, const LENGTH: usize> {
    header: Header,
    length: usize,
    elements: [T; LENGTH],
}

impl<T: Copy, const LENGTH: usize> Array<T, LENGTH> {
    fn of(element: T) -> Self {
        const { assert!(std::mem::offset_of!(Self, elements) == ELEMENTS_OFFSET) };
        Array { header: Header::new(Kind::Sequence, size_of::<T>(), 0, 0), length: LENGTH, elements: [element; LENGTH] }
    }
}

#[repr(C)]
struct Arrays {
    bytes: Array<u8, CAPACITY>,
    /// The descriptor that the bytes are for, and how many there are.
    marks: Array<i64, 2>,
}

/// The program holds the addresses of the arrays, so they stay until the machine is dropped. Their owner empties them
/// before it does anything else with its buffer.
#[derive(Default)]
pub struct Window(Option<*mut Arrays>);

// SAFETY: the arrays belong to one machine, which runs on one thread at a time.
unsafe impl Send for Window {}

impl Window {
    fn arrays(&mut self) -> *mut Arrays {
        *self.0.get_or_insert_with(|| {
            let marks = Array { elements: [SHUT, 0], ..Array::of(0) };
            Box::into_raw(Box::new(Arrays { bytes: Array::of(0), marks }))
        })
    }

    /// Of the array of bytes, or else of the array of their descriptor and their count.
    pub fn address(&mut self, of_bytes: bool) -> usize {
        const { assert!(align_of::<Arrays>() == WORD) };
        self.arrays() as usize + if of_bytes { 0 } else { std::mem::offset_of!(Arrays, marks) }
    }

    /// Lets the program append for the descriptor, or for none. The window is empty.
    pub fn open(&mut self, descriptor: Option<i64>) {
        if let Some(arrays) = self.0 {
            // SAFETY: the arrays live as long as `self`, and generated code waits while the runtime runs.
            unsafe { (*arrays).marks.elements[0] = descriptor.unwrap_or(SHUT) };
        }
    }

    /// Gives what has been appended, if anything has, with its descriptor.
    #[inline]
    pub fn empty(&mut self) -> Option<(i64, &[u8])> {
        // SAFETY: as in `open`.
        let Arrays { bytes, marks } = unsafe { &mut *self.0? };
        let count = std::mem::take(&mut marks.elements[1]) as usize;
        (count > 0).then(|| (marks.elements[0], &bytes.elements[..count]))
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        // SAFETY: `arrays` made the pointer from a box.
        drop(self.0.map(|arrays| unsafe { Box::from_raw(arrays) }));
    }
}
