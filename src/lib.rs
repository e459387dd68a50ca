//! Tertium.
