//! Internal to Tertium: the papers' own evaluators.
