//! Lays syntax out as the papers print it, with the parentheses that the parser needs.

use super::{INDENT, Layout, Word};
use crate::syntax::{
    Binder, Binding, CATCHABLE, DataDeclaration, Operator, Pattern, PatternKind, Program, Span, Term, TermKind,
    TypeExpr,
};
use std::fmt;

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

/// Whether it ends in a function or a body that is best read as the next statement, as in continuation-passing style.
fn is_statement(term: &Term) -> bool {
    match &*term.kind {
        TermKind::Apply(_, last) => matches!(*last.kind, TermKind::Lambda(..)),
        kind => matches!(kind, TermKind::Let(..) | TermKind::LetRec(..)),
    }
}

/// Lays out terms, of which the one at this place is marked.
#[derive(Clone, Copy)]
struct Printer(Option<Span>);

impl Printer {
    fn term(self, out: &mut Layout, term: &Term) {
        self.at(out, Level::Greedy, term);
    }

    fn marks(self, term: &Term) -> bool {
        self.0 == Some(term.span)
    }

    /// A term in a position that takes only forms of this level or tighter.
    fn at(self, out: &mut Layout, position: Level, term: &Term) {
        if level(term) < position {
            self.term(out.fixed("("), term);
            out.fixed(")");
        } else if self.marks(term) {
            out.marked(|out| Printer(None).at(out, position, term));
        } else {
            self.form(out, position, term);
        }
    }

    fn form(self, out: &mut Layout, position: Level, term: &Term) {
        use TermKind::*;
        match &*term.kind {
            Var(name) | Constructor(name) => _ = out.name(name.clone()),
            Int(value) => integer(out, *value),
            Bool(value) => boolean(out, *value),
            Unit => _ = out.fixed("()"),
            BlackHole => _ = out.fixed("•"),
            Fail => _ = out.fixed("fail"),
            Lambda(..) | Mu(..) | Fix(..) | Mfix(..) | CallCc(..) => {
                out.group(INDENT, |out| {
                    let body = self.binders(out, term);
                    self.at(out.gap(), position, body);
                });
            }
            Apply(..) => self.application(out, term),
            Raise(packet) => self.prefixed(out, "raise", &[packet]),
            Lazy(body) => self.prefixed(out, "lazy", &[body]),
            Force(thunk) => self.prefixed(out, "force", &[thunk]),
            Ret(value) => self.prefixed(out, "ret", &[value]),
            New(value) => self.prefixed(out, "new", &[value]),
            Get(location) => self.prefixed(out, "get", &[location]),
            Set(location, value) => self.prefixed(out, "set", &[location, value]),
            Handle(body, handler) => self.prefixed(out, "handle", &[body, handler]),
            Spawn(thread, rest) => self.prefixed(out, "spawn", &[thread, rest]),
            Throw(continuation, body) => self.prefixed(out, "throw", &[continuation, body]),
            Binary(operator, left, right) => {
                let (before, after) = match level(term) {
                    Level::Comparison => (Level::Sum, Level::Sum),
                    Level::Sum => (Level::Sum, Level::Product),
                    _ => (Level::Product, Level::Raise),
                };
                self.infix(out, (before, left), operator.symbol(), (after, right));
            }
            Or(left, right) => self.infix(out, (Level::Or, left), "or", (Level::Comparison, right)),
            _ => _ = out.group(0, |out| self.block(out, position, term)),
        }
    }

    /// A form whose parts start in one column if they do not fit on one line.
    fn block(self, out: &mut Layout, position: Level, term: &Term) {
        use TermKind::*;
        match &*term.kind {
            Let(binding, body) => {
                self.binding(out.fixed("let "), binding, Word::Fixed("="));
                self.at(out.fixed(" in").gap(), position, body);
            }
            LetRec(bindings, body) => {
                for (index, binding) in bindings.iter().enumerate() {
                    let out = if index == 0 { out.fixed("let rec ") } else { out.gap().fixed("and ") };
                    self.binding(out, binding, Word::Be);
                }
                self.at(out.fixed(" in").gap(), position, body);
            }
            Pair(first, second) => {
                out.fixed("(").group(1, |out| {
                    self.term(out, first);
                    self.term(out.fixed(",").gap(), second);
                });
                out.fixed(")");
            }
            If(condition, then, otherwise) => {
                out.fixed("if ").group(INDENT, |out| self.term(out, condition));
                out.gap().fixed("then ").group(INDENT, |out| self.term(out, then));
                let indent = if matches!(*otherwise.kind, If(..)) { 0 } else { INDENT };
                out.gap().fixed("else ").group(indent, |out| self.at(out, position, otherwise));
            }
            Case(scrutinee, arms) => {
                out.fixed("case ").group(INDENT, |out| self.term(out, scrutinee)).fixed(" of");
                for (index, (pattern, body)) in arms.iter().enumerate() {
                    if index == 0 {
                        out.indented_gap();
                    } else {
                        out.gap().fixed("| ");
                    }
                    out.pattern(pattern).fixed(" =>").group(2 * INDENT, |out| self.term(out.gap(), body));
                }
                out.gap().fixed("end");
            }
            Annotated(term, ty) => {
                out.fixed("(").group(1, |out| self.term(out, term));
                out.gap().fixed(": ").type_expr(ty).fixed(")");
            }
            Handler { y, annotation, body, x, handler } => {
                binder(out, "⟨", y, annotation.as_ref()).group(INDENT, |out| self.term(out.gap(), body));
                binder(out.gap(), "| ", x, None).group(INDENT, |out| self.term(out.gap(), handler)).fixed("⟩");
            }
            Try(body, exception, handler) => {
                let name = CATCHABLE.iter().find(|(_, known)| known == exception).map_or("?", |&(name, _)| name);
                out.fixed("try ").group(INDENT, |out| self.term(out, body));
                out.gap().fixed("catch ").fixed(name).fixed(" =>");
                out.group(INDENT, |out| self.at(out.gap(), position, handler));
            }
            Do(x, first, rest) => {
                out.fixed("do ").name(x.name.clone()).fixed(" ←");
                out.group(2 * INDENT, |out| self.at(out.gap(), Level::Open, first));
                self.term(out.fixed(";").gap(), rest);
            }
            _ => unreachable!("the other forms are no blocks"),
        }
    }

    /// Writes the binders that a term starts with, and gives what follows them.
    fn binders<'a>(self, out: &mut Layout, term: &'a Term) -> &'a Term {
        let (keyword, x, annotation, body) = match &*term.kind {
            TermKind::Lambda(x, annotation, body) => ("λ", x, annotation.as_ref(), body),
            TermKind::Mu(f, body) => ("μ", f, None, body),
            TermKind::Fix(x, body) => ("fix ", x, None, body),
            TermKind::Mfix(x, body) => ("Mfix ", x, None, body),
            TermKind::CallCc(k, body) => ("callcc ", k, None, body),
            _ => return term,
        };
        binder(out, keyword, x, annotation);
        if matches!(*body.kind, TermKind::Lambda(..)) && !self.marks(body) {
            self.binders(out.soft_gap(), body)
        } else {
            body
        }
    }

    fn binding(self, out: &mut Layout, Binding { binder, value }: &Binding, equals: Word) {
        out.name(binder.name.clone()).fixed(" ").word(equals);
        if matches!(*value.kind, TermKind::Lambda(..) | TermKind::Mu(..)) {
            self.term(out.fixed(" "), value);
        } else {
            out.group(INDENT, |out| self.term(out.gap(), value));
        }
    }

    fn application(self, out: &mut Layout, term: &Term) {
        let (mut head, mut arguments) = (term, Vec::new());
        while let TermKind::Apply(function, argument) = &*head.kind
            && !self.marks(head)
        {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        self.applied(out, |out| self.at(out, Level::Apply, head), &arguments);
    }

    fn prefixed(self, out: &mut Layout, keyword: &'static str, operands: &[&Term]) {
        self.applied(out, |out| _ = out.fixed(keyword), operands);
    }

    /// A last argument that is a function keeps its binders on the line of the call.
    fn applied(self, out: &mut Layout, head: impl FnOnce(&mut Layout), arguments: &[&Term]) {
        let function = arguments.last().filter(|last| matches!(*last.kind, TermKind::Lambda(..)) && !self.marks(last));
        let others = &arguments[..arguments.len() - usize::from(function.is_some())];
        out.group(0, |out| {
            let mut body = None;
            head(out);
            out.group(INDENT, |out| {
                for argument in others {
                    out.group(0, |out| self.at(out.gap(), Level::Atom, argument));
                }
                body = function.map(|function| self.binders(out.soft_gap().fixed("("), function));
            });
            if let Some(body) = body {
                let indent = if is_statement(body) { 0 } else { INDENT };
                out.group(indent, |out| self.term(out.gap(), body)).fixed(")");
            }
        });
    }

    fn infix(self, out: &mut Layout, left: (Level, &Term), symbol: &'static str, right: (Level, &Term)) {
        self.at(out, left.0, left.1);
        let operand = |out: &mut Layout| self.at(out.fixed(symbol).fixed(" "), right.0, right.1);
        // Operators that nest to the right fill their lines, as those that nest to the left do.
        if matches!(*right.1.kind, TermKind::Binary(..)) && level(right.1) < right.0 {
            operand(out.group(INDENT, |out| _ = out.gap()));
        } else {
            out.group(INDENT, |out| operand(out.gap()));
        }
    }
}

/// `λx: τ.` and its like.
fn binder<'a>(out: &'a mut Layout, before: &'static str, x: &Binder, ty: Option<&TypeExpr>) -> &'a mut Layout {
    out.fixed(before).name(x.name.clone());
    if let Some(ty) = ty {
        out.fixed(": ").type_expr(ty);
    }
    out.fixed(".")
}

fn integer(out: &mut Layout, value: i64) {
    if value < 0 {
        out.fixed("(").number(value).fixed(")");
    } else {
        out.number(value);
    }
}

fn boolean(out: &mut Layout, value: bool) {
    out.fixed(if value { "true" } else { "false" });
}

impl Layout {
    pub fn term(&mut self, term: &Term) -> &mut Self {
        Printer(None).term(self, term);
        self
    }

    /// Marks the outermost parts that have this span.
    pub fn term_marking(&mut self, term: &Term, marked: Span) -> &mut Self {
        Printer(Some(marked)).term(self, term);
        self
    }

    /// A whole file, header included.
    pub fn program(&mut self, program: &Program) -> &mut Self {
        self.fixed("calculus ").fixed(program.calculus.name()).newline();
        program.datatypes.iter().for_each(|datatype| _ = self.datatype(datatype).newline());
        self.term(&program.term)
    }

    pub fn datatype(&mut self, datatype: &DataDeclaration) -> &mut Self {
        self.fixed("data ").name(datatype.name.name.clone());
        datatype.params.iter().for_each(|param| _ = self.fixed(" ").name(param.name.clone()));
        self.group(INDENT, |out| {
            for (index, constructor) in datatype.constructors.iter().enumerate() {
                out.gap().fixed(if index == 0 { "= " } else { "| " });
                out.applied_type(&constructor.name, &constructor.fields);
            }
        })
        .fixed(";")
    }

    pub fn type_expr(&mut self, ty: &TypeExpr) -> &mut Self {
        match ty {
            TypeExpr::Named(name, arguments) => self.applied_type(name, arguments),
            TypeExpr::Function(from, to) => {
                self.enclosed(matches!(**from, TypeExpr::Function(..)), |out| _ = out.type_expr(from));
                self.fixed(" ->").group(0, |out| _ = out.gap().type_expr(to))
            }
            TypeExpr::Pair(first, second) => {
                self.enclosed(true, |out| _ = out.type_expr(first).fixed(",").gap().type_expr(second))
            }
        }
    }

    fn applied_type(&mut self, name: &Binder, arguments: &[TypeExpr]) -> &mut Self {
        self.name(name.name.clone()).group(INDENT, |out| {
            for argument in arguments {
                let is_compound = match argument {
                    TypeExpr::Named(_, inner) => !inner.is_empty(),
                    other => matches!(other, TypeExpr::Function(..)),
                };
                out.soft_gap().enclosed(is_compound, |out| _ = out.type_expr(argument));
            }
        })
    }

    fn pattern(&mut self, pattern: &Pattern) -> &mut Self {
        match &pattern.kind {
            PatternKind::Wildcard => _ = self.name("_"),
            PatternKind::Var(name) => _ = self.name(name.clone()),
            PatternKind::Int(value) => integer(self, *value),
            PatternKind::Bool(value) => boolean(self, *value),
            PatternKind::Pair(first, second) => {
                self.enclosed(true, |out| _ = out.pattern(first).fixed(",").gap().pattern(second));
            }
            PatternKind::Constructor(name, fields) => {
                self.name(name.clone());
                for field in fields {
                    let is_compound = matches!(&field.kind, PatternKind::Constructor(_, inner) if !inner.is_empty());
                    self.soft_gap().enclosed(is_compound, |out| _ = out.pattern(field));
                }
            }
        }
        self
    }

    fn enclosed(&mut self, in_parentheses: bool, fill: impl FnOnce(&mut Self)) -> &mut Self {
        if in_parentheses { self.fixed("(").group(1, fill).fixed(")") } else { self.group(0, fill) }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Layout::default().term(self).fmt(f)
    }
}

impl fmt::Display for Binder {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.name)
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Layout::default().pattern(self).fmt(f)
    }
}

impl fmt::Display for TypeExpr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Layout::default().type_expr(self).fmt(f)
    }
}

impl fmt::Display for DataDeclaration {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Layout::default().datatype(self).fmt(f)
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Layout::default().program(self).newline().fmt(f)
    }
}
