//! Terms.

use super::token::Token;
use super::{Parsed, Parser, too_deep};
use crate::limits::NESTING;
use crate::syntax::{Binder, Binding, Builtin, CATCHABLE, Operator, Span, Term, TermKind, TypeExpr};
use tertium_core::diagnostic::{Diagnostic, nearest};

const EQUALS: Token = Token::Operator(Operator::Equal);

/// How tightly an infix token binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Or,
    Comparison,
    Sum,
    Product,
    Application,
}

fn infix(token: &Token) -> Option<(Level, Level)> {
    Some(match token {
        Token::Or => (Level::Or, Level::Comparison),
        Token::Operator(operator) if operator.is_comparison() => (Level::Comparison, Level::Sum),
        Token::Operator(Operator::Add | Operator::Sub) => (Level::Sum, Level::Product),
        Token::Operator(_) => (Level::Product, Level::Application),
        _ => return None,
    })
}

fn abstracted(params: Vec<Binder>, body: Term) -> Term {
    params.into_iter().rfold(body, |body, param| {
        let span = param.span.to(body.span);
        Term::at(TermKind::Lambda(param, None, body), span)
    })
}

/// The constructor in `ret C` or `new C`. These are no functions, so an argument after them is one of its fields.
fn constructed(term: &mut Term) -> Option<&mut Term> {
    let (TermKind::Ret(operand) | TermKind::New(operand)) = &mut *term.kind else { return None };
    matches!(*operand.kind, TermKind::Constructor(_)).then_some(operand)
}

impl Parser<'_> {
    pub(super) fn term(&mut self) -> Parsed<Term> {
        self.nested(|this| this.operators(Level::Or))
    }

    fn built(&self, kind: TermKind, start: Span) -> Term {
        Term::at(kind, self.since(start))
    }

    fn operators(&mut self, loosest: Level) -> Parsed<Term> {
        let negated = loosest <= Level::Sum && *self.peek() == Token::Operator(Operator::Sub);
        let first = if negated { self.negation() } else { self.application() }?;
        if self.calculus.is_typed() { self.operator_chain(first, loosest) } else { Ok(first) }
    }

    fn operator_chain(&mut self, mut left: Term, loosest: Level) -> Parsed<Term> {
        let (outer, mut compared) = (self.depth, false);
        while let Some((level, operand)) = infix(self.peek()).filter(|&(level, _)| level >= loosest) {
            if level == Level::Sum && self.is_offside() {
                break;
            }
            if level == Level::Comparison && std::mem::replace(&mut compared, true) {
                return Err(Diagnostic::error("comparisons do not chain")
                    .label(self.span(), "a second comparison")
                    .hint("write `if a < b then b < c else false`"));
            }
            self.deepen()?;
            let (start, token, right) = (left.span, self.take(), self.operators(operand)?);
            let kind = match token {
                Token::Operator(operator) => TermKind::Binary(operator, left, right),
                _ => TermKind::Or(left, right),
            };
            left = self.built(kind, start);
        }
        self.depth = outer;
        Ok(left)
    }

    fn negation(&mut self) -> Parsed<Term> {
        let start = self.span();
        self.at += 1;
        let next = self.peek_at(1);
        if let Token::Number(magnitude) = *self.peek()
            && !next.starts_atom()
            && infix(next).is_none_or(|(level, _)| level != Level::Product)
        {
            return self.number(magnitude, true).map(|value| self.built(TermKind::Int(value), start));
        }
        let operand = self.operators(Level::Product)?;
        Ok(self.built(TermKind::Binary(Operator::Sub, Term::at(TermKind::Int(0), start), operand), start))
    }

    fn application(&mut self) -> Parsed<Term> {
        let start = self.span();
        let mut term = self.operand()?;
        let Some(constructor) = constructed(&mut term) else { return self.arguments(term, start) };
        *constructor = self.arguments(constructor.clone(), constructor.span)?;
        Ok(self.built(*term.kind, start))
    }

    fn arguments(&mut self, mut term: Term, start: Span) -> Parsed<Term> {
        for count in self.depth.. {
            if self.is_offside() {
                break;
            } else if self.peek().starts_prefix_form(self.calculus) {
                let word = self.spelling(self.span());
                return Err(Diagnostic::error(format!("`{word}` needs parentheses to be an argument"))
                    .label(self.span(), format!("write `({word} …)`"))
                    .label(term.span, "it would be an argument of this"));
            } else if !self.peek().starts_atom() && !self.peek().starts_open_form() {
                break;
            } else if count > NESTING {
                return Err(too_deep(self.span()));
            }
            let argument = self.operand()?;
            term = self.built(TermKind::Apply(term, argument), start);
        }
        Ok(term)
    }

    /// An atom, or a form that starts with a keyword.
    fn operand(&mut self) -> Parsed<Term> {
        let start = self.span();
        let kind = match self.peek() {
            Token::Open => self.fenced(None, Self::parenthesised),
            Token::Let => return self.let_form(),
            token if token.starts_atom() => self.atom(),
            token if token.starts_open_form() => self.open_form(),
            token if token.starts_prefix_form(self.calculus) => self.nested(Self::prefix_form),
            _ => return if self.supplies() { Ok(self.missing_term()) } else { Err(self.expected("a term")) },
        };
        Ok(self.built(kind?, start))
    }

    fn parenthesised(&mut self) -> Parsed<TermKind> {
        let start = self.span();
        self.at += 1;
        if self.calculus.is_typed() && self.eat(Token::Close) {
            return Ok(TermKind::Unit);
        }
        let first = self.term()?;
        self.after_first(first, start)
    }

    fn after_first(&mut self, first: Term, opener: Span) -> Parsed<TermKind> {
        let kind = if self.eat(Token::Comma) {
            TermKind::Pair(first, self.term()?)
        } else if self.eat(Token::Colon) {
            TermKind::Annotated(first, self.type_expr()?)
        } else {
            *first.kind
        };
        self.close(opener).map(|()| kind)
    }

    fn atom(&mut self) -> Parsed<TermKind> {
        let start = self.span();
        if let Token::Number(magnitude) = *self.peek() {
            return self.number(magnitude, false).map(TermKind::Int);
        }
        Ok(match self.take() {
            Token::Name(name) if self.constructors.contains(&name) => TermKind::Constructor(name),
            Token::Name(name) => TermKind::Var(name),
            Token::Bool(value) => TermKind::Bool(value),
            Token::BlackHole => TermKind::BlackHole,
            Token::Fail => TermKind::Fail,
            Token::Case => self.case(start)?,
            Token::OpenAngle => self.angled_handler(start)?,
            _ => TermKind::Unit,
        })
    }

    fn case(&mut self, start: Span) -> Parsed<TermKind> {
        let scrutinee = self.term()?;
        self.expect_for(Token::Of, "`of`", start)?;
        self.eat(Token::Bar);
        let (column, mut arms) = (self.column(), Vec::new());
        // Arms as Haskell writes them need no `|` or `end` where indentation counts.
        let mut is_indented = false;
        while arms.is_empty() || self.eat(Token::Bar) || (is_indented && self.starts_arm(column)) {
            let pattern = self.pattern()?;
            is_indented = self.eat_arrow(Token::FatArrow, "`=>`")? && column.is_some();
            arms.push((pattern, if is_indented { self.fenced(column, Self::term) } else { self.term() }?));
        }
        if !self.eat(Token::End) && !is_indented {
            self.expect_for(Token::End, "`|` or `end`", start)?;
        }
        Ok(TermKind::Case(scrutinee, arms))
    }

    /// Takes the usual token or `->`, and says whether it was the second.
    fn eat_arrow(&mut self, usual: Token, what: &str) -> Parsed<bool> {
        if self.eat(Token::Arrow) { Ok(true) } else { self.expect(usual, what).map(|()| false) }
    }

    /// `x. M`, or the function `(\x -> M)` that Haskell has in its place.
    fn scope_or_function(&mut self, keyword: Span) -> Parsed<(Binder, Term)> {
        if !matches!(self.peek(), Token::Open | Token::Lambda) {
            return self.scope();
        }
        let function = self.nested(Self::operand)?;
        let TermKind::Lambda(x, None, body) = *function.kind else {
            let word = self.spelling(keyword);
            return Err(Diagnostic::error(format!("`{word}` takes a `λ` with no annotation, or a variable to bind"))
                .label(function.span, "expected `\\x -> …`")
                .hint(format!("write `{word} x. …`, or `{word} x. f x` for a function `f`")));
        };
        Ok((x, body))
    }

    /// `x. M`
    fn scope(&mut self) -> Parsed<(Binder, Term)> {
        let binder = self.binder()?;
        self.expect(Token::Dot, "`.`")?;
        Ok((binder, self.term()?))
    }

    fn angled_handler(&mut self, start: Span) -> Parsed<TermKind> {
        let (y, annotation) = self.annotated_binder()?;
        self.expect(Token::Dot, "`.`")?;
        let body = self.term()?;
        self.expect_for(Token::Bar, "`|`", start)?;
        let (x, handler) = self.scope()?;
        self.expect_for(Token::CloseAngle, "`⟩`", start)?;
        Ok(TermKind::Handler { y, annotation, body, x, handler })
    }

    /// What follows `let exception`.
    fn worded_handler(&mut self, start: Span) -> Parsed<TermKind> {
        let (y, annotation) = self.annotated_binder()?;
        self.expect_for(Token::In, "`in`", start)?;
        let body = self.term()?;
        self.expect_for(Token::Handle, "`handle`", start)?;
        let opener = self.span();
        let is_parenthesised = self.eat(Token::Open);
        let again = self.binder()?;
        if again.name != y.name {
            return Err(Diagnostic::error(format!("this handler is for `{y}`, not `{again}`"))
                .label(again.span, format!("expected `{y}`"))
                .label(y.span, "declared here")
                .hint(format!("write `handle ({y} x) ⇒ …`, with a space after `{y}`")));
        }
        let x = self.binder()?;
        if is_parenthesised {
            self.close(opener)?;
        }
        self.expect(Token::FatArrow, "`=>`")?;
        let handler = self.term()?;
        self.expect_for(Token::End, "`end`", start)?;
        Ok(TermKind::Handler { y, annotation, body, x, handler })
    }

    fn prefix_form(&mut self) -> Parsed<TermKind> {
        let keyword = self.take();
        let first = if keyword == Token::Raise { self.application() } else { self.operand() }?;
        Ok(match keyword {
            Token::Raise => TermKind::Raise(first),
            Token::Lazy => TermKind::Lazy(first),
            Token::Force => TermKind::Force(first),
            Token::Ret => TermKind::Ret(first),
            Token::New => TermKind::New(first),
            Token::Get => TermKind::Get(first),
            Token::Set => TermKind::Set(first, self.operand()?),
            Token::Handle => TermKind::Handle(first, self.operand()?),
            Token::Spawn => TermKind::Spawn(first, self.operand()?),
            _ => TermKind::Throw(first, self.operand()?),
        })
    }

    fn open_form(&mut self) -> Parsed<TermKind> {
        let (start, column) = (self.span(), self.column());
        match self.take() {
            Token::Lambda => self.lambda(),
            Token::Mu => self.mu(),
            Token::If => self.conditional(start),
            Token::Try => self.try_form(start),
            Token::Do => self.statements(column),
            Token::Fix => self.scope_or_function(start).map(|(x, body)| TermKind::Fix(x, body)),
            Token::Mfix => self.scope_or_function(start).map(|(x, body)| TermKind::Mfix(x, body)),
            _ => self.scope_or_function(start).map(|(k, body)| TermKind::CallCc(k, body)),
        }
    }

    fn params(&mut self) -> Parsed<Vec<Binder>> {
        self.nested(|this| {
            let mut params = Vec::new();
            while let Token::Name(_) = this.peek() {
                this.deepen()?;
                params.push(this.binder()?);
            }
            Ok(params)
        })
    }

    fn annotated_binder(&mut self) -> Parsed<(Binder, Option<TypeExpr>)> {
        let binder = self.binder()?;
        Ok((binder, if self.eat(Token::Colon) { Some(self.type_expr()?) } else { None }))
    }

    fn lambda(&mut self) -> Parsed<TermKind> {
        let (first, annotation) = self.annotated_binder()?;
        let others = self.params()?;
        self.eat_arrow(Token::Dot, "`.`")?;
        Ok(TermKind::Lambda(first, annotation, abstracted(others, self.term()?)))
    }

    fn mu(&mut self) -> Parsed<TermKind> {
        let (function, body) = self.scope()?;
        if !matches!(*body.kind, TermKind::Lambda(..)) && !self.supplies() {
            return Err(Diagnostic::error("the body of `μ` must be a `λ`")
                .label(body.span, "not a `λ`")
                .hint(format!("write `μ{function}. λx. …`")));
        }
        Ok(TermKind::Mu(function, body))
    }

    fn conditional(&mut self, start: Span) -> Parsed<TermKind> {
        let condition = self.term()?;
        self.expect_for(Token::Then, "`then`", start)?;
        let then = self.term()?;
        self.expect_for(Token::Else, "`else`", start)?;
        Ok(TermKind::If(condition, then, self.term()?))
    }

    fn try_form(&mut self, start: Span) -> Parsed<TermKind> {
        let body = self.term()?;
        self.expect_for(Token::Catch, "`catch`", start)?;
        let exception = if self.eat(Token::BlackHole) { Builtin::BlackHole } else { self.exception_name()? };
        self.expect(Token::FatArrow, "`=>`")?;
        Ok(TermKind::Try(body, exception, self.term()?))
    }

    fn exception_name(&mut self) -> Parsed<Builtin> {
        let name = self.name("the name of an exception")?;
        CATCHABLE.iter().find(|(known, _)| **known == *name.name).map(|&(_, builtin)| builtin).ok_or_else(|| {
            let names = CATCHABLE.map(|(name, _)| name);
            let error =
                Diagnostic::error(format!("there is no built-in exception `{name}`")).label(name.span, "unknown");
            let hint = nearest(&name.name, names).map(|near| format!("did you mean `{near}`?"));
            Diagnostic { hint, ..error.note(format!("`try` catches one of {}", names.join(", "))) }
        })
    }

    /// What follows a `do` in this column.
    fn statements(&mut self, keyword: Option<usize>) -> Parsed<TermKind> {
        let (outer, column) = (self.depth, self.column());
        let mut earlier = Vec::new();
        let last = loop {
            let start = self.span();
            let binder = if *self.peek_at(1) == Token::LeftArrow { Some(self.binder()?) } else { None };
            self.at += usize::from(binder.is_some());
            let term = self.fenced(column, Self::term)?;
            match binder {
                _ if self.eat(Token::Semicolon) || self.starts_statement(keyword, column) => {
                    earlier.push((binder.unwrap_or(Binder { name: "_".into(), span: start }), term))
                }
                None => break term,
                Some(binder) if self.supplies() => {
                    earlier.push((binder, term));
                    break self.missing_term();
                }
                Some(binder) => {
                    return Err(Diagnostic::error("a `do` cannot end with a binding")
                        .label(self.since(start), "the last statement")
                        .hint(format!(
                            "add `; ret {binder}`; an inner `do` takes every `;` unless it is in parentheses"
                        )));
                }
            }
            self.deepen()?;
        };
        self.depth = outer;
        let chain = earlier.into_iter().rfold(last, |rest, (binder, first)| {
            let start = binder.span;
            self.built(TermKind::Do(binder, first, rest), start)
        });
        Ok(*chain.kind)
    }

    /// A run of `let`s is read in a loop, since long programs are made of them.
    fn let_form(&mut self) -> Parsed<Term> {
        let (start, outer) = (self.span(), self.depth);
        if *self.peek_at(1) == Token::Exception {
            self.at += 2;
            return self.worded_handler(start).map(|kind| self.built(kind, start));
        }
        let mut groups = Vec::new();
        while *self.peek() == Token::Let && *self.peek_at(1) != Token::Exception {
            let start = self.span();
            self.at += 1;
            let recursive = self.eat(Token::Rec);
            groups.push((start, recursive, self.bindings(recursive)?));
            self.expect_for(Token::In, "`in`", start)?;
        }
        let body = self.term()?;
        self.depth = outer;
        Ok(self.lets(groups, body))
    }

    /// Each group has its `let`, and whether it is recursive.
    pub(super) fn lets(&self, groups: Vec<(Span, bool, Vec<Binding>)>, body: Term) -> Term {
        groups.into_iter().rfold(body, |body, (start, recursive, bindings)| match recursive {
            true => self.built(TermKind::LetRec(bindings, body), start),
            false => bindings.into_iter().rfold(body, |body, binding| self.built(TermKind::Let(binding, body), start)),
        })
    }

    pub(super) fn bindings(&mut self, recursive: bool) -> Parsed<Vec<Binding>> {
        self.deepen()?;
        let mut bindings = vec![self.binding()?];
        while self.another_binding(recursive)? {
            if !recursive {
                self.deepen()?;
            }
            bindings.push(self.binding()?);
        }
        Ok(bindings)
    }

    /// Takes what stands between two bindings, if it is next.
    pub(super) fn another_binding(&mut self, recursive: bool) -> Parsed<bool> {
        match (self.peek(), recursive) {
            (Token::And | Token::Comma, true) | (Token::Semicolon, false) => Ok(self.eat(self.peek().clone())),
            (Token::And, false) => Err(self.expected("`in`").hint("separate bindings with `;`, or write `let rec`")),
            (Token::Semicolon, true) => Err(self.expected("`in`").hint("separate recursive bindings with `and`")),
            _ => Ok(false),
        }
    }

    pub(super) fn binding(&mut self) -> Parsed<Binding> {
        let binder = self.binder()?;
        if !self.calculus.is_typed() {
            self.find_be();
        }
        let params = self.params()?;
        if !self.eat(Token::Be) {
            self.expect(EQUALS, "`=`")?;
        }
        Ok(Binding { binder, value: abstracted(params, self.term()?) })
    }

    /// In `pure`, `be` is a name, except where a binding has no `=`.
    fn find_be(&mut self) {
        let names = self.names_ahead();
        let be = (0..names).find(|&distance| matches!(self.peek_at(distance), Token::Name(name) if &**name == "be"));
        if let Some(distance) = be.filter(|_| *self.peek_at(names) != EQUALS) {
            self.tokens[self.at + distance].0 = Token::Be;
        }
    }
}
