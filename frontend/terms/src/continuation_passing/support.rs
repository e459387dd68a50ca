//! What surrounds a translated term: datatypes, the store of thunks, and the final continuations.
//!
//! With a store, an answer is a function of the next free address and of the store. So only `lazy` and `force` need to
//! know of it, and no other equation changes.

use super::effects::Effects;
use super::names::Names;
use super::thunks::ThunkTypes;
use super::types::{Negation, arrow, mentions_answer, named};
use crate::parse::parse;
use crate::syntax::{Builtin, Calculus, Name, Program, Term, TermKind, TypeExpr, nowhere};

/// A tree in which the bits of an address, from the lowest, are the path to its cell.
const STORE: &str = "
let rec find i s = case s of
  Empty => Delayed | Node cell l r => if i = 1 then cell else find (i / 2) (if i % 2 = 0 then l else r) end in
let rec put i cell s = case s of
  Empty => put i cell (Node Delayed Empty Empty)
| Node old l r =>
    if i = 1 then Node cell l r
    else if i % 2 = 0 then Node old (put (i / 2) cell l) r else Node old l (put (i / 2) cell r) end in
let fresh c n = c n (n + 1) in
";

pub struct Support<'a> {
    effects: &'a Effects,
    stored: &'a [TypeExpr],
    negation: Negation,
    /// The field of `Answer`. A result whose type has O in it cannot itself be O, and so is wrapped in a datatype.
    wrapped: Option<TypeExpr>,
    /// Whether the term is given a continuation.
    is_run: bool,
}

pub struct Surroundings {
    definitions: Program,
    /// Absent if it is the identity.
    pub final_continuation: Option<Name>,
    /// The variable that stands for the translated term.
    hole: Name,
}

impl<'a> Support<'a> {
    pub fn new(
        effects: &'a Effects,
        thunks: &'a ThunkTypes,
        result: &TypeExpr,
        is_run: bool,
        names: &mut Names,
    ) -> Support<'a> {
        let is_circular = mentions_answer(result, effects.has_store);
        let mut answer = match (is_circular, is_run) {
            (false, _) => result.clone(),
            (true, true) => named(names.fixed("Answer")),
            (true, false) => named("unit"),
        };
        if effects.has_store {
            answer = arrow(named("int"), arrow(named(names.fixed("Store")), answer));
        }
        let fault = (!effects.caught.is_empty()).then(|| named(names.fixed("Fault")));
        let negation = Negation { answer, fault, has_store: effects.has_store };
        let wrapped = (is_circular && is_run).then(|| negation.explicit(result));
        Support { effects, stored: &thunks.stored, negation, wrapped, is_run }
    }

    /// ⟦τ⟧⁺ with a name for O, then that name with what it stands for.
    pub fn describe(&self, ty: &TypeExpr, names: &mut Names) -> (TypeExpr, (TypeExpr, TypeExpr)) {
        let Negation { answer, fault, has_store } = &self.negation;
        let by_name = Negation { answer: named(names.fixed("O")), fault: fault.clone(), has_store: *has_store };
        (by_name.implicit(ty), (by_name.answer, answer.clone()))
    }

    /// Nothing if a type is nested too deeply to be read.
    pub fn surroundings(&self, source: &Program, names: &mut Names) -> Option<Surroundings> {
        let has_final_continuation = self.is_run && (self.wrapped.is_some() || self.effects.has_store);
        let mut code = self.store() + &self.final_handler();
        let mut start = String::from("hole");
        if has_final_continuation {
            let params = if self.effects.has_store { "v n s" } else { "v" };
            code += &format!("let c {params} = {}v in ", if self.wrapped.is_some() { "Answer " } else { "" });
        }
        if self.is_run && self.effects.has_store {
            start += " 1 Empty";
        }
        if self.wrapped.is_some() {
            start = format!("case {start} of Answer v => v end");
        }
        let text = self.declarations(names) + &names.adapt(&(code + &start));
        let mut definitions = parse(nowhere().file, &text, Calculus::Exn).ok()?;
        let mut datatypes = source.datatypes.clone();
        let constructors = datatypes.iter_mut().flat_map(|datatype| &mut datatype.constructors);
        constructors.flat_map(|it| &mut it.fields).for_each(|field| *field = self.negation.explicit(field));
        definitions.datatypes.splice(..0, datatypes);
        let final_continuation = has_final_continuation.then(|| names.fixed("c"));
        Some(Surroundings { definitions, final_continuation, hole: names.fixed("hole") })
    }

    fn declarations(&self, names: &mut Names) -> String {
        let mut text = String::new();
        if let Some(result) = &self.wrapped {
            text += &format!("{} ({result});", names.adapt("data Answer = Answer"));
        }
        let faults: Vec<_> = self.effects.caught.iter().map(|fault| format!("{fault:?}")).collect();
        if !faults.is_empty() {
            text += &names.adapt(&format!("data Fault = {};", faults.join(" | ")));
        }
        if self.effects.has_store {
            text += &names.adapt("data Store = Empty | Node Cell Store Store; data Cell = Delayed | Running");
            if !faults.is_empty() {
                text += &names.adapt(" | Failed Fault");
            }
            for (number, ty) in (1..).zip(self.stored) {
                text += &format!(" | {} ({})", names.fixed(&format!("Value{number}")), self.negation.explicit(ty));
            }
            text += ";";
        }
        text
    }

    /// `memo` runs the body of the thunk at `i` unless that has been begun, and keeps the first outcome. A polymorphic
    /// thunk whose value was stored at another type is run `again`, which shows nothing, since its body is a value.
    fn store(&self) -> String {
        if !self.effects.has_store {
            return String::new();
        }
        let black_hole = if self.effects.catches(Builtin::BlackHole) { "h BlackHole" } else { "•" };
        let (h, failed, failing) = if self.effects.caught.is_empty() {
            ("", "", "")
        } else {
            ("h", "| Failed e => h e", "(λe. finish (Failed e))")
        };
        let memo = format!(
            "let memo wrap unwrap i body c {h} n s =
               let give cell = case cell of
                 Running => {black_hole} {failed} | _ => unwrap cell c (λ_. body c {h}) end in
               let finish cell n s = case find i s of
                 Running => give cell n (put i cell s) | first => give first n s end in
               case find i s of
                 Delayed => body (λv. finish (wrap v)) {failing} n (put i Running s) | cell => give cell n s end in "
        );
        let instance = |number| {
            let unwrap = format!("λcell c again. case cell of Value{number} v => c v | _ => again () end");
            format!("let memo{number} = memo Value{number} ({unwrap}) in ")
        };
        STORE.to_string() + &memo + &(1..=self.stored.len()).map(instance).collect::<String>()
    }

    /// The second continuation of the whole program, which raises what no `try` has caught.
    fn final_handler(&self) -> String {
        let arm = |fault: &Builtin| {
            let raising = match fault {
                Builtin::Overflow => format!("let _ = {} + 1 in •", i64::MAX),
                Builtin::Div => "let _ = 1 / 0 in •".into(),
                Builtin::Match => "case 0 of 1 => • end".into(),
                _ => "•".into(),
            };
            format!("{fault:?} => {raising}")
        };
        let arms: Vec<_> = self.effects.caught.iter().map(arm).collect();
        if arms.is_empty() || !self.is_run {
            return String::new();
        }
        format!("let h e = case e of {} end in ", arms.join(" | "))
    }
}

impl Surroundings {
    pub fn around(mut self, term: Term) -> Program {
        let mut pending = vec![&mut self.definitions.term];
        while let Some(part) = pending.pop() {
            if matches!(&*part.kind, TermKind::Var(name) if *name == self.hole) {
                *part = term;
                break;
            }
            part.for_each_child_mut(|child| pending.push(child));
        }
        self.definitions
    }
}
