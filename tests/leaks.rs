//! A test of its own, since it measures the whole process.

use tertium::{Options, Source, compile};

/// The pages that the process has mapped, and those that are resident.
fn pages() -> Vec<usize> {
    let sizes = std::fs::read_to_string("/proc/self/statm").unwrap();
    sizes.split(' ').take(2).map(|size| size.parse().unwrap()).collect()
}

fn run_programs(count: usize) {
    for number in 0..count {
        let text = format!("force (lazy ⟨y. 1 + raise (y {number}) | x. x⟩)");
        let output = compile(&Source::text("test.lam", text), &Options::default()).unwrap().run().unwrap();
        assert_eq!(output.stdout, format!("{number}\n").as_bytes());
    }
}

#[test]
fn programs_in_a_row_leak_neither_code_nor_heap() {
    let count = if cfg!(debug_assertions) { 1000 } else { 10_000 };
    run_programs(50);
    let before = pages();
    run_programs(count);
    let after = pages();
    assert!(before.iter().zip(&after).all(|(before, after)| *after < before + 100), "{before:?} became {after:?}");
}
