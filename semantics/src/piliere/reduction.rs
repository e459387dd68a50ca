//! The reduction rules of table 1.1, leftmost redex first.
//!
//! The table moves a packet or a handler out of three frames: `□ M`, `V □` and `ℛ □`. Here they leave the frames of
//! arithmetic, data, `let`, `try` and thunks in the same way, by Raise_frame and Handle_frame.

use super::thunk::Thunk;
use crate::data::{Inspect, Shape};
use crate::outcome::Outcome;
use crate::record::Notation;
use crate::run::{Event, Run, Stop};
use crate::term::{Binary, Binder, Form, Link, Name, Snapshot, Term, Unary};
use crate::view::View;
use crate::watch::Watch;
use tertium_terms::layout::Layout;
use tertium_terms::syntax::Builtin;

const TABLE: Notation = Notation {
    arrow: "→_v",
    rules: &[
        "β_v",
        "Raise_left",
        "Raise_right",
        "Raise_idem",
        "Handle_simp",
        "Handle_raise",
        "Handle_left",
        "Handle_right",
        "Raise_handle",
        "Fix",
    ],
};

type Reduct<'a> = Result<(&'static str, Term<'a>), Stop>;

/// Holds the program as `⟨y⃗. body | x. N⃗⟩`.
struct Reducer<'a> {
    run: &'a Run,
    /// Each `(y, x, N)`, outermost first.
    handlers: Vec<(Name<'a>, Name<'a>, Term<'a>)>,
    thunks: Vec<Thunk<Term<'a>, Term<'a>>>,
    /// The way from the body to its redex.
    path: Vec<usize>,
}

/// What a trace marks.
#[derive(Clone, Copy)]
enum Redex {
    InBody,
    /// One of the outer handlers, with all that is inside it.
    Handler(usize),
}

pub fn evaluate<'a>(run: &'a Run, mut body: Term<'a>) -> Result<Outcome, Stop> {
    let mut reducer = Reducer { run, handlers: Vec::new(), thunks: Vec::new(), path: Vec::new() };
    let mut watch = Watch::new(run);
    let ended = loop {
        body = reducer.go_under_handlers(body)?;
        // A value only loses its handlers, which is no change up to garbage.
        let watched = if is_final(body) { Ok(()) } else { watch.visit(|snapshot| reducer.describe(body, snapshot)) };
        match watched.and_then(|()| reducer.step_under_handlers(body)) {
            Ok(Some(next)) => body = next,
            other => break other,
        }
    };
    run.end(&TABLE, |out, view| reducer.draw(out, view, body, None));
    ended.and_then(|_| reducer.print(body))
}

fn is_final(body: Term) -> bool {
    body.is_value || matches!(body.form, Form::Fault(_))
}

impl<'a> Reducer<'a> {
    fn go_under_handlers(&mut self, mut body: Term<'a>) -> Result<Term<'a>, Stop> {
        let run = self.run;
        while let Form::Handler(y, m, x, n) = body.form
            && m.free.contains(&y)
        {
            let fresh = y.renamed(self.handlers.len() + 1);
            self.handlers.push((fresh, x, n));
            body = run.substitute(m, y, run.var(fresh))?;
        }
        Ok(body)
    }

    fn step_under_handlers(&mut self, body: Term<'a>) -> Result<Option<Term<'a>>, Stop> {
        let run = self.run;
        run.spend()?;
        // A thunk may hold on to any y, so these handlers stay until there is nothing left to force it.
        if is_final(body) {
            let is_unused = self.handlers.last().is_some_and(|(y, ..)| !body.free.contains(y));
            if is_unused {
                self.record("Handle_simp", body, Redex::Handler(self.handlers.len() - 1));
                self.handlers.pop();
            }
            return Ok(is_unused.then_some(body));
        }
        if let Form::Unary(Unary::Raise, packet) = body.form
            && packet.is_value
            && let Form::Binary(Binary::Apply, constructor, v) = packet.form
            && let Form::Var(y) = constructor.form
        {
            let (_, x, n) = self.handlers[y.serial - 1];
            self.record("Handle_raise", body, Redex::Handler(y.serial - 1));
            return run.substitute(n, x, v).map(Some);
        }
        self.path.clear();
        let (rule, next) = self.step(body)?;
        self.record(rule, body, Redex::InBody);
        Ok(Some(next))
    }

    fn step(&mut self, term: Term<'a>) -> Reduct<'a> {
        let run = self.run;
        let Some((hole, operand)) = next_operand(term) else { return self.contract(term) };
        let plug = |filling| {
            let mut position = 0..;
            run.map(term, |_, part| Ok(if position.next() == Some(hole) { filling } else { part }))
        };
        let (raise_rule, handle_rule) = match (term.form, hole) {
            (Form::Binary(Binary::Apply, ..), 0) => ("Raise_right", "Handle_right"),
            (Form::Binary(Binary::Apply, ..), _) => ("Raise_left", "Handle_left"),
            (Form::Unary(Unary::Raise, _), _) => ("Raise_idem", "Raise_handle"),
            _ => ("Raise_frame", "Handle_frame"),
        };
        match (operand.form, term.form) {
            (Form::Unary(Unary::Raise, v), _) if v.is_value => Ok((raise_rule, operand)),
            (Form::Handler(y, m, x, n), _) if m.free.contains(&y) => {
                Ok((handle_rule, run.term(Form::Handler(y, plug(m)?, x, plug(n)?))))
            }
            (Form::Fault(fault), Form::Binary(Binary::Try(caught), _, n)) if fault == caught => Ok(("Catch", n)),
            (Form::Fault(_), Form::Unary(Unary::Update(_), _)) => self.contract(term),
            (Form::Fault(_), _) => Ok(("Error", operand)),
            _ => {
                self.path.push(hole);
                let (rule, reduct) = self.step(operand)?;
                Ok((rule, plug(reduct)?))
            }
        }
    }

    /// Reduces a term whose operands are values.
    fn contract(&mut self, term: Term<'a>) -> Reduct<'a> {
        let run = self.run;
        let (rule, reduct) = match term.form {
            Form::Binary(Binary::Apply, function, v) => match function.form {
                Form::Binder(Binder::Lambda, x, m) => ("β_v", run.substitute(m, x, v)),
                Form::Defined(_, definition) => return self.contract(run.apply(definition, v)),
                _ => return Err(Stop::Stuck),
            },
            Form::Handler(_, m, ..) => ("Handle_simp", Ok(m)),
            Form::Binder(Binder::Mu, f, function) => ("Fix", run.substitute(function, f, term)),

            Form::Let(x, v, n) => {
                if v.is_lambda() {
                    run.abbreviate(v, x.text);
                }
                ("Let", run.substitute(n, x, v))
            }
            Form::LetRec(xs, ms, n) => ("Letrec", self.letrec(xs, ms, n)),
            Form::Binary(Binary::Operate(operator), a, b) => {
                ("δ", self.operate(operator, a, b).map(|constant| run.term(Form::Constant(constant))))
            }
            Form::If(v, m, n) => ("If", self.choose(v, m, n)),
            Form::Case(v, arms) => ("Case", self.select(v, arms).and_then(|(delta, n)| run.substitute_all(n, &delta))),
            Form::Binary(Binary::Try(_), v, _) => ("Try", Ok(v)),
            Form::Unary(Unary::Lazy, m) => {
                self.thunks.push(Thunk::Delayed(m));
                ("Lazy", Ok(run.term(Form::Location(self.thunks.len() - 1))))
            }
            Form::Unary(Unary::Force, thunk) => ("Force", self.force(thunk)),
            Form::Unary(Unary::Update(l), outcome) => {
                let first = self.thunks[l].first(outcome);
                self.thunks[l] = Thunk::Finished(first);
                ("Update", Ok(first))
            }
            _ => return Err(Stop::Stuck),
        };
        let reduct = run.catching(reduct)?;
        if matches!(term.form, Form::Binder(Binder::Mu, ..) | Form::LetRec(..)) {
            run.keep_name(term, reduct);
        }
        Ok((rule, reduct))
    }

    fn force(&mut self, thunk: Term<'a>) -> Result<Term<'a>, Stop> {
        let Form::Location(l) = thunk.form else { return Err(Stop::Stuck) };
        match self.thunks[l] {
            Thunk::Delayed(m) => {
                self.thunks[l] = Thunk::Running;
                Ok(self.run.term(Form::Unary(Unary::Update(l), m)))
            }
            Thunk::Running => {
                self.run.note(Event::BlackHoleHit);
                Err(Stop::Fault(Builtin::BlackHole))
            }
            Thunk::Finished(outcome) => Ok(outcome),
        }
    }

    /// Allocates the thunks once, and unfolds the functions as Fix does.
    fn letrec(&mut self, xs: &[Name<'a>], ms: &[Term<'a>], body: Term<'a>) -> Result<Term<'a>, Stop> {
        let run = self.run;
        let (mut locations, mut delayed, mut fs, mut functions) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (&x, &m) in xs.iter().zip(ms) {
            if let Form::Unary(Unary::Lazy, m) = m.form {
                locations.push((x, run.term(Form::Location(self.thunks.len() + delayed.len()))));
                delayed.push(m);
            } else {
                fs.push(x);
                functions.push(m);
            }
        }
        let functions = functions.iter().map(|m| run.substitute_all(m, &locations)).collect::<Result<Vec<_>, _>>()?;
        let (fs, functions) = (run.slice(&fs), run.slice(&functions));
        let close = |m| run.unfold(fs, functions, run.substitute_all(m, &locations)?);
        for m in delayed {
            self.thunks.push(Thunk::Delayed(close(m)?));
        }
        close(body)
    }

    /// The body, with the handlers and thunks that it can reach.
    fn describe(&self, body: Term<'a>, snapshot: &mut Snapshot<'a>) {
        snapshot.term(body);
        while let Some(link) = snapshot.next_link() {
            match link {
                Link::Variable(y) => {
                    let (_, x, n) = self.handlers[y.serial - 1];
                    snapshot.scope(x, n);
                }
                Link::Location(l) => {
                    snapshot.add(std::mem::discriminant(&self.thunks[l]));
                    if let Thunk::Delayed(term) | Thunk::Finished(term) = self.thunks[l] {
                        snapshot.term(term);
                    }
                }
                Link::Continuation(_) => {}
            }
        }
    }

    fn record(&self, rule: &'static str, body: Term<'a>, redex: Redex) {
        self.run.step(&TABLE, rule, |out, view| self.draw(out, view, body, Some(redex)));
    }

    /// The body inside its innermost handlers.
    fn draw(&self, out: &mut Layout, view: &mut View, body: Term<'a>, redex: Option<Redex>) {
        let run = Run::new(u64::MAX);
        let hidden = self.handlers.len().saturating_sub(view.most_items());
        let shown = &self.handlers[hidden..];
        let whole = shown.iter().rfold(body, |m, &(y, x, n)| run.term(Form::Handler(y, m, x, n)));
        let path = redex.map(|redex| match redex {
            Redex::InBody => [&vec![0; shown.len()][..], &self.path].concat(),
            Redex::Handler(index) => vec![0; index.saturating_sub(hidden)],
        });
        view.part_of_a_state(out, whole, path.as_deref(), hidden > 0);
    }
}

/// The leftmost part that must become a value and is none, with its position.
fn next_operand(term: Term<'_>) -> Option<(usize, Term<'_>)> {
    let operands = match term.form {
        Form::Data(_, fields) => fields,
        Form::Binary(Binary::Apply | Binary::Operate(_), m, n) => &[m, n],
        Form::Unary(Unary::Raise | Unary::Force | Unary::Update(_), m)
        | Form::Binary(Binary::Try(_), m, _)
        | Form::If(m, ..)
        | Form::Case(m, _)
        | Form::Let(_, m, _) => &[m][..],
        _ => &[],
    };
    operands.iter().copied().enumerate().find(|(_, operand)| !operand.is_value)
}

impl<'a> Inspect<'a> for Reducer<'a> {
    type Field = Term<'a>;
    const LAZY: bool = false;

    fn run(&self) -> &'a Run {
        self.run
    }

    fn inspect(&self, value: Term<'a>) -> Result<Shape<'a, Term<'a>>, Stop> {
        Ok(match value.form {
            Form::Fault(fault) => return Err(Stop::Fault(fault)),
            Form::Constant(constant) => Shape::Constant(constant),
            Form::Data(constructor, fields) => Shape::Data(constructor, fields),
            Form::Location(_) => Shape::Opaque("<lazy>"),
            Form::Binary(Binary::Apply, ..) => Shape::Opaque("<exn>"),
            _ => Shape::Opaque("<fun>"),
        })
    }
}
