//! What a running program needs: heap, collector, stack, continuations, thunks and primitives.
//! Internal to Tertium, with no stable interface.

#![allow(unsafe_code, reason = "the runtime works on the raw heap and stack of generated code")]

pub mod abi;
