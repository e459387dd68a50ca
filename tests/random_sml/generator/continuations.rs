//! First-class continuations: escapes, and second returns.

use super::{Form, Generator};
use crate::code::{Code, code, text};
use crate::types::Type::{self, *};

pub const FORMS: &[(Form, u32)] =
    &[(Generator::callcc, 3), (Generator::throw, 10), (Generator::re_entry, 2), (Generator::refill, 3)];

impl Generator {
    fn callcc(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let k = self.features.callcc.then(|| self.name("k"))?;
        let body = self.expr_with(&[(&k, &ty.inside(Cont))], ty, size);
        Some(code(format!("(SMLofNJ.Cont.callcc (fn {k} : {} => $))", ty.inside(Cont)), [body]))
    }

    fn throw(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let k = self.find(|k| matches!(k, Cont(_)))?;
        let Cont(thrown) = &k.ty else { return None };
        let parts = [self.condition(size / 3), self.expr(thrown, size / 3), self.expr(ty, size / 3)];
        Some(code(format!("(if $ andalso mayJump () then SMLofNJ.Cont.throw {} $ else $)", k.text), parts))
    }

    /// A `callcc` that hands out its continuation, so that it can return again.
    fn re_entry(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let passed = self.features.callcc.then(|| self.any_type())?;
        let (again, x) = (self.name("again"), self.name("x"));
        let first = self.expr(&passed, size / 4);
        self.scoped(|g| {
            g.bind(&again, &Type::function(&passed, &Unit));
            g.bind(&x, &passed);
            let parts =
                [first, g.statement(size / 3), g.condition(size / 4), g.expr(&passed, size / 4), g.expr(ty, size / 3)];
            let template = format!(
                "(let val saved = ref NONE val {x} : {passed} = SMLofNJ.Cont.callcc (fn k => (saved := SOME k; $)) \
                 fun {again} x = if mayJump () then SMLofNJ.Cont.throw (valOf (!saved)) x else () \
                 in $; if $ then {again} $ else (); $ end)"
            );
            Some(code(template, parts))
        })
    }

    /// Returns again into the function that gives a sequence its items. Every sequence that comes of it is kept.
    fn refill(&mut self, ty: &Type, size: usize) -> Option<Code> {
        let item = (self.features.callcc && size >= 4).then(|| self.any_type())?;
        let (saved, kept, i) = (self.name("saved"), self.name("kept"), self.name("i"));
        let (sequence, item, filler) = self.pick(&[
            (item.inside(Vector), &item, "Vector.tabulate (3, @)"),
            (item.inside(Vector), &item, "Vector.map (@) (Vector.fromList [5, 0, 2])"),
            (item.inside(Vector), &item, "Vector.mapi ((@) o #1) (Vector.fromList [(), ()])"),
            (item.inside(Array), &item, "Array.tabulate (3, @)"),
            (item.inside(List), &item, "List.tabulate (3, @)"),
            (item.inside(List), &item, "map (@) [5, 0, 2]"),
            (item.inside(List), &item, "let fun go [] = [] | go (h :: t) = (@) h :: go t in go [5, 0, 2] end"),
            (Text, &Int, "CharVector.tabulate (3, letter o (@))"),
            (Text, &Int, "String.map (letter o (@) o ord) \"abc\""),
        ]);
        let capture = format!("fn {i} : int => SMLofNJ.Cont.callcc (fn k => ({saved} := k :: !{saved}; $))");
        let filled = code(filler.replace('@', &capture), [self.expr_with(&[(&i, &Int)], item, size / 4)]);
        let resume = format!(
            "case {} (!{saved}) of k :: rest => if mayJump () andalso length (!{kept}) < {} \
             then ({saved} := rest; SMLofNJ.Cont.throw k $) else () | [] => ()",
            self.pick(&["", "rev"]),
            self.rng.u32(2..5)
        );
        let statements = vec![
            code(format!("(fn new => {kept} := new :: !{kept}) ($)"), [filled]),
            code(resume, [self.expr(item, size / 4)]),
            self.noted(text(format!("(!{kept})")), &sequence.inside(List)),
        ];
        let cells =
            format!("val {saved} : {} list ref = ref [] val {kept} : {sequence} list ref = ref []", item.inside(Cont));
        Some(code(format!("(let {cells} in $ end)"), [self.after(statements, ty, size / 3)]))
    }
}
