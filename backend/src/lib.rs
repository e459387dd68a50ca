//! Internal to Tertium: native code through Cranelift.
