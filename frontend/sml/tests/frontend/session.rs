//! A session's entries build on each other.

use crate::{errors, text};
use tertium_core::Verifier;
use tertium_sml::Session;

#[derive(Default)]
struct TopLevel {
    session: Session,
    verifier: Verifier,
}

impl TopLevel {
    /// The entry's bindings, or its errors. Its unit must be well typed after the earlier ones.
    fn enter(&mut self, source: &str) -> String {
        let mut entry = self.session.elaborate(&[text(source)]);
        self.session.echo(&mut entry, 0);
        let Some(unit) = &entry.unit else { return errors(&self.session, &entry) };
        assert_eq!(self.verifier.verify(&mut self.session.context, unit), Ok(()));
        self.session.bindings(&entry).join("\n")
    }
}

#[test]
fn later_entries_use_earlier_ones() {
    let mut top = TopLevel::default();
    assert_eq!(top.enter("infix ++ fun a ++ b = a @ b"), "val ++ : 'a list * 'a list -> 'a list");
    assert_eq!(top.enter("functor F (val x : int) = struct val y = [x] ++ [x] end"), "functor F");
    assert_eq!(top.enter("structure A = F (val x = 1)"), "structure A : sig\n  val y : int list\nend");
    assert_eq!(top.enter("map real A.y ++ [0.5]"), "val it : real list");
}

#[test]
fn a_failed_entry_changes_nothing() {
    let mut top = TopLevel::default();
    top.enter("val x = 1");
    assert!(top.enter("val x = \"\" infix f val y = rev [] val z = x + 1").contains("wrong type"));
    assert!(top.enter("val x = #a val y = 1 + (").contains("expected an expression"));
    assert!(top.enter("y").contains("unbound value `y`"));
    assert_eq!(top.enter("fun f n = rev [n + x]"), "val f : int -> int list");
}

#[test]
fn an_entry_can_be_retracted() {
    let mut top = TopLevel::default();
    let entry = top.session.elaborate(&[text("val x = raise Div")]);
    top.session.retract(&entry);
    assert!(top.enter("x").contains("unbound value `x`"));
}

#[test]
fn a_type_that_an_entry_leaves_open_is_closed() {
    let mut top = TopLevel::default();
    assert_eq!(top.enter("val r = ref []"), "val r : unit list ref");
    assert!(top.enter("r := [1]").contains("wrong type"));
}

#[test]
fn every_kind_of_value_gets_a_well_typed_printer() {
    let mut top = TopLevel::default();
    top.enter("datatype 'a t = L | N of 'a t * 'a * ('a * 'a) t structure S :> sig type t val x : t end = struct type t = int val x = 1 end");
    let values = "(N (L, 0w1, L), [SOME #\"a\"], {r = ref 1.5, e = Div}, vector [S.x], Array.array (1, not), 1 : IntInf.int, ())";
    assert!(top.enter(values).starts_with("val it : word t * char option list * {e: exn, r: real ref} * S.t vector"));
    assert_eq!(top.enter("val none = NONE val rec lazy n = 1"), "val none : 'a option\nval n : int");
}
