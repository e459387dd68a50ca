//! The parser and the elaborator of ML Basis files.

#![no_main]

use tertium_fuzz::{standard_ml, with_text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| with_text(bytes, |text| standard_ml("input.mlb", text)));
