//! Writes syntax as the papers print it, with the parentheses that the parser needs.

use super::{
    Binder, Binding, ConstructorDeclaration, DataDeclaration, Operator, Pattern, PatternKind, Program, Term, TermKind,
    TypeExpr,
};
use std::fmt::{Display, Formatter, Result};

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    /// A `do`, or a binder that ends in one: it would take a following `;`.
    Greedy,
    /// Extends to the right as far as it can.
    Open,
    Or,
    Comparison,
    Sum,
    Product,
    /// `raise`, which would take a following argument.
    Raise,
    Apply,
    Atom,
}

fn level(term: &Term) -> Level {
    use TermKind::*;
    match &*term.kind {
        Do(..) => Level::Greedy,
        Lambda(..) | Let(..) | Mu(..) | LetRec(..) | If(..) | Try(..) | Fix(..) | Mfix(..) | CallCc(..) => Level::Open,
        Or(..) => Level::Or,
        Binary(operator, ..) if operator.is_comparison() => Level::Comparison,
        Binary(Operator::Add | Operator::Sub, ..) => Level::Sum,
        Binary(..) => Level::Product,
        Raise(_) => Level::Raise,
        Apply(..) | Lazy(_) | Force(_) | Ret(_) | New(_) | Get(_) | Set(..) | Handle(..) | Spawn(..) | Throw(..) => {
            Level::Apply
        }
        Var(_)
        | Int(_)
        | Bool(_)
        | Unit
        | Constructor(_)
        | Pair(..)
        | Case(..)
        | Annotated(..)
        | BlackHole
        | Handler { .. }
        | Fail => Level::Atom,
    }
}

/// A term in a position that takes only forms of this level or tighter.
struct At<'a>(Level, &'a Term);

impl Display for At<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        use TermKind::*;
        let At(position, term) = *self;
        if level(term) < position {
            return write!(f, "({term})");
        }
        let atom = |term| At(Level::Atom, term);
        let last = |term| At(position, term);
        match &*term.kind {
            Var(name) | Constructor(name) => f.write_str(name),
            Int(value) if *value < 0 => write!(f, "({value})"),
            Int(value) => write!(f, "{value}"),
            Bool(value) => write!(f, "{value}"),
            Unit => f.write_str("()"),
            Lambda(x, None, body) => write!(f, "λ{x}. {}", last(body)),
            Lambda(x, Some(ty), body) => write!(f, "λ{x}: {ty}. {}", last(body)),
            Apply(function, argument) => write!(f, "{} {}", At(Level::Apply, function), atom(argument)),
            Let(binding, body) => write!(f, "let {binding} in {}", last(body)),
            Pair(first, second) => write!(f, "({first}, {second})"),
            Mu(x, body) => write!(f, "μ{x}. {}", last(body)),
            LetRec(bindings, body) => write!(f, "let rec {} in {}", Separated(bindings, " and "), last(body)),
            If(condition, then, otherwise) => write!(f, "if {condition} then {then} else {}", last(otherwise)),
            Binary(operator, left, right) => {
                let (before, after) = match level(term) {
                    Level::Comparison => (Level::Sum, Level::Sum),
                    Level::Sum => (Level::Sum, Level::Product),
                    _ => (Level::Product, Level::Raise),
                };
                write!(f, "{} {} {}", At(before, left), operator.symbol(), At(after, right))
            }
            Case(scrutinee, arms) => {
                write!(f, "case {scrutinee} of")?;
                for (index, (pattern, body)) in arms.iter().enumerate() {
                    write!(f, "{} {pattern} => {body}", if index == 0 { "" } else { " |" })?;
                }
                f.write_str(" end")
            }
            Annotated(term, ty) => write!(f, "({term} : {ty})"),
            BlackHole => f.write_str("•"),
            Handler { y, body, x, handler } => write!(f, "⟨{y}. {body} | {x}. {handler}⟩"),
            Raise(packet) => write!(f, "raise {}", atom(packet)),
            Lazy(body) => write!(f, "lazy {}", atom(body)),
            Force(thunk) => write!(f, "force {}", atom(thunk)),
            Try(body, exception, handler) => write!(f, "try {body} catch {exception:?} => {}", last(handler)),
            Ret(value) => write!(f, "ret {}", atom(value)),
            Do(x, first, rest) => write!(f, "do {x} ← {}; {rest}", At(Level::Open, first)),
            New(value) => write!(f, "new {}", atom(value)),
            Get(location) => write!(f, "get {}", atom(location)),
            Set(location, value) => write!(f, "set {} {}", atom(location), atom(value)),
            Fix(x, body) => write!(f, "fix {x}. {}", last(body)),
            Mfix(x, body) => write!(f, "Mfix {x}. {}", last(body)),
            Fail => f.write_str("fail"),
            Handle(body, handler) => write!(f, "handle {} {}", atom(body), atom(handler)),
            Or(left, right) => write!(f, "{} or {}", At(Level::Or, left), At(Level::Comparison, right)),
            Spawn(thread, rest) => write!(f, "spawn {} {}", atom(thread), atom(rest)),
            CallCc(k, body) => write!(f, "callcc {k}. {}", last(body)),
            Throw(continuation, body) => write!(f, "throw {} {}", atom(continuation), atom(body)),
        }
    }
}

struct Separated<'a, T>(&'a [T], &'static str);

impl<T: Display> Display for Separated<'_, T> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        self.0
            .iter()
            .enumerate()
            .try_for_each(|(index, item)| write!(f, "{}{item}", if index == 0 { "" } else { self.1 }))
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter) -> Result {
        At(Level::Greedy, self).fmt(f)
    }
}

impl Display for Binder {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.write_str(&self.name)
    }
}

impl Display for Binding {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "{} = {}", self.binder, self.value)
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match &self.kind {
            PatternKind::Wildcard => f.write_str("_"),
            PatternKind::Var(name) => f.write_str(name),
            PatternKind::Int(value) if *value < 0 => write!(f, "({value})"),
            PatternKind::Int(value) => write!(f, "{value}"),
            PatternKind::Bool(value) => write!(f, "{value}"),
            PatternKind::Pair(first, second) => write!(f, "({first}, {second})"),
            PatternKind::Constructor(name, fields) => {
                f.write_str(name)?;
                fields.iter().try_for_each(|field| match &field.kind {
                    PatternKind::Constructor(_, inner) if !inner.is_empty() => write!(f, " ({field})"),
                    _ => write!(f, " {field}"),
                })
            }
        }
    }
}

/// Writes a name applied to types.
fn applied(f: &mut Formatter, name: &Binder, arguments: &[TypeExpr]) -> Result {
    name.fmt(f)?;
    arguments.iter().try_for_each(|argument| match argument {
        TypeExpr::Function(..) => write!(f, " ({argument})"),
        TypeExpr::Named(_, inner) if !inner.is_empty() => write!(f, " ({argument})"),
        _ => write!(f, " {argument}"),
    })
}

impl Display for TypeExpr {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            TypeExpr::Named(name, arguments) => applied(f, name, arguments),
            TypeExpr::Function(from, to) if matches!(**from, TypeExpr::Function(..)) => write!(f, "({from}) -> {to}"),
            TypeExpr::Function(from, to) => write!(f, "{from} -> {to}"),
            TypeExpr::Pair(first, second) => write!(f, "({first}, {second})"),
        }
    }
}

impl Display for ConstructorDeclaration {
    fn fmt(&self, f: &mut Formatter) -> Result {
        applied(f, &self.name, &self.fields)
    }
}

impl Display for DataDeclaration {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "data {}", self.name)?;
        self.params.iter().try_for_each(|param| write!(f, " {param}"))?;
        write!(f, " = {};", Separated(&self.constructors, " | "))
    }
}

/// A whole file, header included.
impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> Result {
        writeln!(f, "calculus {}", self.calculus)?;
        self.datatypes.iter().try_for_each(|datatype| writeln!(f, "{datatype}"))?;
        writeln!(f, "{}", self.term)
    }
}
