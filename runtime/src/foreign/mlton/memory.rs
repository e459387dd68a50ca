//! `MLton.Pointer`: memory that belongs to C. Both targets keep a number's lowest byte first.

use std::ptr::{copy_nonoverlapping, with_exposed_provenance, with_exposed_provenance_mut};

foreign! {
    fn pointer_get(_, address: i64, size: i64) -> i64 {
        let mut bytes = [0; 8];
        let target = &mut bytes[..size as usize];
        // SAFETY: as in C, the program answers for the address.
        unsafe { copy_nonoverlapping(with_exposed_provenance(address as usize), target.as_mut_ptr(), target.len()) };
        i64::from_le_bytes(bytes)
    }

    fn pointer_set(_, address: i64, size: i64, bits: i64) {
        let source = &bits.to_le_bytes()[..size as usize];
        // SAFETY: as in C, the program answers for the address.
        unsafe { copy_nonoverlapping(source.as_ptr(), with_exposed_provenance_mut(address as usize), source.len()) };
    }
}
