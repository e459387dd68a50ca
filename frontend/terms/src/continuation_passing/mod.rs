//! Pilière's continuation semantics (section 3), as a translation of `exn` into its own part without handlers.
//!
//! `⟨y. 1 + raise (y 2) | x. x⟩` becomes `let y = λx. λk. k (λ_. x) in y 2 (λp. p ())`. This is for people to read: the
//! compiler reaches its own CPS by way of Core.

mod build;
mod definitions;
mod effects;
mod equations;
mod names;
mod support;
mod thunks;
mod translator;
mod types;

pub use translator::Style;

use crate::check;
use crate::syntax::{Calculus, Program, TypeExpr};
use effects::Effects;
use names::Names;
use support::Support;
use thunks::ThunkTypes;
use translator::Translator;

pub struct Translation {
    pub program: Program,
    /// τ, the type of the source.
    pub source_type: TypeExpr,
    /// ⟦τ⟧⁺ of definition 5.
    pub implicit_type: TypeExpr,
    /// The name that O has in ⟦τ⟧⁺, and the type that it stands for in the program.
    pub answer_type: (TypeExpr, TypeExpr),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Refusal {
    /// The program is ill-typed, or of another calculus.
    NotExn,
    TooLarge,
}

pub fn translate(source: &Program, style: Style) -> Result<Translation, Refusal> {
    if source.calculus != Calculus::Exn {
        return Err(Refusal::NotExn);
    }
    let (tables, root) = check::elaborate(source, &[]).map_err(|_| Refusal::NotExn)?;
    let effects = Effects::of(&tables, &root);
    let thunks = if effects.has_store { ThunkTypes::of(&tables, &root) } else { Some(ThunkTypes::default()) };
    let thunks = thunks.ok_or(Refusal::TooLarge)?;
    let result = types::ground(&tables, root.ty).ok_or(Refusal::TooLarge)?;
    let source_type = types::readable(&tables, root.ty).ok_or(Refusal::TooLarge)?;

    let mut names = Names::new(source, &tables);
    let is_run = style == Style::Naive || effects.is_serious(&root);
    let support = Support::new(&effects, &thunks, &result, is_run, &mut names);
    let (implicit_type, answer_type) = support.describe(&source_type, &mut names);
    let surroundings = support.surroundings(source, &mut names).ok_or(Refusal::TooLarge)?;
    let translator = Translator::new(&tables, &effects, &thunks, names, style);
    let term = translator.program(&root, surroundings.final_continuation.clone()).ok_or(Refusal::TooLarge)?;
    Ok(Translation { program: surroundings.around(term), source_type, implicit_type, answer_type })
}
