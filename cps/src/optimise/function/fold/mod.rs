//! One walk down the dominator tree that folds constants, shares computed values, decides branches by what is known,
//! and makes calls of known closures direct (Briggs, Cooper and Simpson, "Value Numbering"; for the checks, Bodík,
//! Gupta and Sarkar, "ABCD: Eliminating Array Bounds Checks on Demand").
//!
//! ```text
//! small: int = compare.less(i, n)            small: int = compare.less(i, n)
//! if small then k1() else k2()         =>    if small then k1() else k2()
//! k1():                                      k1():
//!   over: int = overflows.add(i, 1)            next: int = exact.add(i, 1)
//!   if_rarely over then k3() else k4()
//! ```

mod algebra;
mod exits;
mod facts;
mod folder;
mod induction;
mod interval;
mod memory;
mod statements;
mod walk;

pub use walk::fold;
