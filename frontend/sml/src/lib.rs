//! Internal to Tertium: Standard ML and its Basis Library.
