//! Random untyped terms. Few names are used, so that substitution has to avoid capture.

use fastrand::Rng;
use tertium_terms::syntax::Strategy;

const NAMES: &[&str] = &["a", "b", "c", "d", "e", "x0", "x1"];

const COMBINATORS: &[&str] = &[
    "(λx. x)",
    "(λx y. x)",
    "(λx y. y)",
    "(λx y z. x z (y z))",
    "(λf g x. f (g x))",
    "(λf x. f x)",
    "(λn f x. f (n f x))",
    "(λn f x. n (λg h. h (g f)) (λu. x) (λu. u))",
    "(λx y f. f x y)",
    "0",
    "2",
    "3",
];

pub(super) fn program(rng: &mut Rng, strategy: Strategy) -> String {
    let may_be_open = matches!(strategy, Strategy::Normal | Strategy::Eta);
    let free = if may_be_open && rng.bool() { rng.choose_multiple(NAMES.iter().copied(), 2) } else { Vec::new() };
    let size = rng.usize(4..50);
    term(rng, &free, size)
}

fn term(rng: &mut Rng, scope: &[&str], size: usize) -> String {
    if size <= 1 {
        if rng.u8(..100) == 0 {
            return "((λx. x x) (λx. x x))".into();
        }
        let choices = if scope.is_empty() || rng.u8(..6) == 0 { COMBINATORS } else { scope };
        return choices[rng.usize(..choices.len())].into();
    }
    let (x, left) = (NAMES[rng.usize(..NAMES.len())], rng.usize(1..size));
    let inner = [scope, &[x]].concat();
    match rng.u8(..10) {
        0..=2 => format!("(λ{x}. {})", term(rng, &inner, size - 1)),
        3 => format!("(λ{x}. {} {x})", term(rng, scope, size - 1)),
        4 => format!("(let {x} = {} in {})", term(rng, scope, left), term(rng, &inner, size - left)),
        5 => format!("((λ{x}. {}) {})", term(rng, &inner, left), term(rng, scope, size - left)),
        _ => format!("({} {})", term(rng, scope, left), term(rng, scope, size - left)),
    }
}
