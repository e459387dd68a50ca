//! Arrays and vectors as foreign functions see them.

use crate::abi::{ELEMENTS_OFFSET, LENGTH_OFFSET};
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

/// A sequence whose elements are stored as `T`s, for the length of one call. A function that writes to one argument
/// must not hold a slice of another that may be the same sequence.
#[repr(transparent)]
pub struct Sequence<T> {
    object: *mut u8,
    element: PhantomData<T>,
}

pub type Bytes = Sequence<u8>;

impl<T> Sequence<T> {
    /// The elements from `offset` on, which the program has checked to be in bounds.
    pub fn range(&self, offset: i64, count: i64) -> &[T] {
        &self[offset as usize..][..count as usize]
    }

    pub fn elements(&self) -> *mut [T] {
        // SAFETY: only generated code makes a `Sequence`, from an object of that kind.
        unsafe {
            let length = self.object.add(LENGTH_OFFSET).cast::<usize>().read();
            std::ptr::slice_from_raw_parts_mut(self.object.add(ELEMENTS_OFFSET).cast(), length)
        }
    }
}

impl<T> Deref for Sequence<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: nothing is collected or moved during a foreign call.
        unsafe { &*self.elements() }
    }
}

impl<T> DerefMut for Sequence<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as for `deref`, and programs pass only arrays to functions that write.
        unsafe { &mut *self.elements() }
    }
}
