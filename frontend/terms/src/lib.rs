//! Internal to Tertium: the four calculi of term files.
