//! From syntax to terms.

use super::{Arm, Binary, Binder, Form, Name, Term, Unary};
use crate::constant::{Constant, PAIR};
use crate::run::{MAX_DEPTH, Run, Stop};
use std::sync::LazyLock;
use tertium_terms::syntax::{self, Builtin, Pattern, PatternKind, Program, TermKind};

/// `(a, b)`
static COMPONENTS: LazyLock<Pattern> = LazyLock::new(|| {
    let variable = |name: &str| Box::new(Pattern::new(PatternKind::Var(name.into())));
    Pattern::new(PatternKind::Pair(variable("a"), variable("b")))
});

pub fn lower<'a>(run: &'a Run, program: &'a Program) -> Result<Term<'a>, Stop> {
    let term = Lowering { run, program }.term(&program.term, 0)?;
    if !program.calculus.is_typed() {
        return Ok(term);
    }
    let [p, a, b] = ["p", "a", "b"].map(Name::new);
    let projections = [("fst", a), ("snd", b)].map(|(name, component)| {
        let arm = Arm { pattern: &COMPONENTS, variables: run.slice(&[a, b]), body: run.var(component) };
        let definition = run.lambda(p, run.term(Form::Case(run.var(p), run.slice(&[arm]))));
        (Name::new(name), run.term(Form::Defined(name, definition)))
    });
    run.substitute_all(term, &projections)
}

struct Lowering<'a> {
    run: &'a Run,
    program: &'a Program,
}

fn name(binder: &syntax::Binder) -> Name<'_> {
    Name::new(&binder.name)
}

impl<'a> Lowering<'a> {
    fn term(&self, term: &'a syntax::Term, depth: u32) -> Result<Term<'a>, Stop> {
        let (run, typed) = (self.run, self.program.calculus.is_typed());
        if depth > MAX_DEPTH {
            return Err(Stop::OutOfFuel);
        }
        let mut children = Vec::new();
        term.for_each_child(|child| children.push(child));
        let mut parts = Vec::new();
        for child in children {
            parts.push(self.term(child, depth + 1)?);
        }
        match &*term.kind {
            TermKind::Annotated(..) => Ok(parts[0]),
            TermKind::Int(n) if !typed => self.numeral(*n),
            TermKind::Let(binding, _) if !typed => Ok(run.apply(run.lambda(name(&binding.binder), parts[1]), parts[0])),
            TermKind::Constructor(constructor) => self.constructor(constructor),
            TermKind::Apply(..) => Ok(saturated(run, parts[0], parts[1])),
            kind => Ok(run.term(self.form(kind, &parts))),
        }
    }

    fn form(&self, kind: &'a TermKind, parts: &[Term<'a>]) -> Form<'a> {
        let run = self.run;
        let unary = |kind| Form::Unary(kind, parts[0]);
        let binary = |kind| Form::Binary(kind, parts[0], parts[1]);
        let binder = |kind, x| Form::Binder(kind, name(x), parts[0]);
        match kind {
            TermKind::Var(x) => Form::Var(Name::new(x)),
            TermKind::Int(n) => Form::Constant(Constant::Int(*n)),
            TermKind::Bool(b) => Form::Constant(Constant::Bool(*b)),
            TermKind::Unit => Form::Constant(Constant::Unit),
            TermKind::Lambda(x, ..) => binder(Binder::Lambda, x),
            TermKind::Let(binding, _) => Form::Let(name(&binding.binder), parts[0], parts[1]),
            TermKind::Pair(..) => Form::Data(PAIR, run.slice(parts)),
            TermKind::Mu(f, _) => binder(Binder::Mu, f),
            TermKind::LetRec(bindings, _) => {
                let names: Vec<_> = bindings.iter().map(|binding| name(&binding.binder)).collect();
                Form::LetRec(run.slice(&names), run.slice(&parts[..names.len()]), parts[names.len()])
            }
            TermKind::If(..) => Form::If(parts[0], parts[1], parts[2]),
            TermKind::Binary(operator, ..) => binary(Binary::Operate(*operator)),
            TermKind::Case(_, arms) => {
                let arm = |((pattern, _), &body)| Arm { pattern, variables: run.slice(&variables(pattern)), body };
                let arms: Vec<_> =
                    arms.iter().map(|(pattern, body)| (pattern, body)).zip(&parts[1..]).map(arm).collect();
                Form::Case(parts[0], run.slice(&arms))
            }
            TermKind::BlackHole => Form::Fault(Builtin::BlackHole),
            TermKind::Handler { y, x, .. } => Form::Handler(name(y), parts[0], name(x), parts[1]),
            TermKind::Raise(_) => unary(Unary::Raise),
            TermKind::Lazy(_) => unary(Unary::Lazy),
            TermKind::Force(_) => unary(Unary::Force),
            TermKind::Try(_, fault, _) => binary(Binary::Try(*fault)),
            TermKind::Ret(_) => unary(Unary::Ret),
            TermKind::Do(x, ..) => Form::Do(name(x), parts[0], parts[1]),
            TermKind::New(_) => unary(Unary::New),
            TermKind::Get(_) => unary(Unary::Get),
            TermKind::Set(..) => binary(Binary::Set),
            TermKind::Fix(x, _) => binder(Binder::Fix, x),
            TermKind::Mfix(x, _) => binder(Binder::Mfix, x),
            TermKind::Fail => Form::Fail,
            TermKind::Handle(..) => binary(Binary::Handle),
            TermKind::Or(..) => binary(Binary::Or),
            TermKind::Spawn(..) => binary(Binary::Spawn),
            TermKind::CallCc(k, _) => binder(Binder::CallCc, k),
            TermKind::Throw(..) => binary(Binary::Throw),
            TermKind::Annotated(..) | TermKind::Constructor(_) | TermKind::Apply(..) => {
                unreachable!("these have no form of their own")
            }
        }
    }

    fn numeral(&self, n: i64) -> Result<Term<'a>, Stop> {
        let (run, f, x) = (self.run, Name::new("f"), Name::new("x"));
        let step = |body, _| run.work(1).map(|()| run.apply(run.var(f), body));
        let numeral = run.lambda(f, run.lambda(x, (0..n).try_fold(run.var(x), step)?));
        run.abbreviate(numeral, n);
        Ok(numeral)
    }

    fn constructor(&self, constructor: &'a str) -> Result<Term<'a>, Stop> {
        let run = self.run;
        let mut declared = self.program.datatypes.iter().flat_map(|datatype| &datatype.constructors);
        let arity = declared.rfind(|declared| *declared.name.name == *constructor).ok_or(Stop::Stuck)?.fields.len();
        let names: Vec<_> = (1..=arity).map(|index| Name::new(run.text(&format!("x{index}")))).collect();
        let fields: Vec<_> = names.iter().map(|&x| run.var(x)).collect();
        let data = run.term(Form::Data(constructor, run.slice(&fields)));
        let definition = names.iter().rfold(data, |body, &x| run.lambda(x, body));
        Ok(if arity == 0 { data } else { run.term(Form::Defined(constructor, definition)) })
    }
}

/// An application, or data if it gives a constructor its last field.
fn saturated<'a>(run: &'a Run, function: Term<'a>, argument: Term<'a>) -> Term<'a> {
    let (mut head, mut fields) = (function, vec![argument]);
    while let Form::Binary(Binary::Apply, inner, field) = head.form {
        fields.push(field);
        head = inner;
    }
    if let Form::Defined(_, mut body) = head.form {
        while let Form::Binder(_, _, inner) = body.form {
            body = inner;
        }
        if let Form::Data(constructor, wanted) = body.form
            && wanted.len() == fields.len()
        {
            fields.reverse();
            return run.term(Form::Data(constructor, run.slice(&fields)));
        }
    }
    run.apply(function, argument)
}

fn variables(pattern: &Pattern) -> Vec<Name<'_>> {
    let (mut names, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = pending.pop() {
        match &pattern.kind {
            PatternKind::Var(x) => names.push(Name::new(x)),
            PatternKind::Pair(first, second) => pending.extend([&**first, &**second]),
            PatternKind::Constructor(_, fields) => pending.extend(fields),
            PatternKind::Wildcard | PatternKind::Int(_) | PatternKind::Bool(_) => {}
        }
    }
    names
}
