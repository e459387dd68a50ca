//! Declarations and programs.

use super::ast::{Clause, Dec, DecKind, ExceptionBinding, Fixity, Id, Item, Pat, PatKind, Recursive, Rule, ValDec};
use super::parser::{Parsed, Parser};
use super::pattern::pair;
use super::token::Token;
use crate::annotations::Feature;
use crate::symbol::Symbol;
use tertium_core::diagnostic::Diagnostic;

/// Where a declaration stands. Each level admits the declarations of those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Core,
    Structure,
    Top,
}

impl Parser<'_> {
    /// The next step of a program (section 8).
    pub fn item(&mut self) -> Parsed<Item> {
        let start = self.tokens.position;
        self.step().or_else(|error| {
            self.depth = 0;
            self.recover(start, error).map(Item::Dec)
        })
    }

    pub(super) fn step(&mut self) -> Parsed<Item> {
        if self.peek() == Token::Eof {
            return Ok(Item::End);
        }
        if self.eat(Token::Semicolon) {
            return Ok(Item::Semicolon);
        }
        if self.level().is_some() {
            let dec = self.declaration(Level::Top)?;
            // What goes on in the same line was meant to be part of it.
            let is_continued = !self.may_follow_declaration() && self.indentation(self.tokens.position).is_none();
            return if is_continued { Err(self.expected("a declaration or `;`")) } else { Ok(Item::Dec(dec)) };
        }
        let previous = self.tokens.position.checked_sub(1).map(|at| self.tokens.lexemes[at].token);
        if previous.is_some_and(|token| token != Token::Semicolon) && !self.is_cut {
            return Err(self.expected("a declaration or `;`"));
        }
        let body = self.expression()?;
        if !matches!(self.peek(), Token::Semicolon | Token::Eof) {
            return Err(self.expected("`;` after a top-level expression"));
        }
        let span = body.span;
        let pattern = Pat { kind: PatKind::Id(Id { name: Symbol::IT, span }.into()), span };
        Ok(Item::Dec(Dec { kind: self.derived_value(Rule { pattern, body }, 0), span }))
    }

    /// A `val` that another form stands for. It has the type variables met since there were `mark` of them.
    fn derived_value(&mut self, binding: Rule, mark: usize) -> DecKind {
        let (unguarded, plain) = (self.claim_type_variables(mark), vec![binding]);
        DecKind::Val(Box::new(ValDec { explicit: Vec::new(), unguarded, plain, recursive: Vec::new() }))
    }

    /// The lowest level that admits the declaration that starts here, if one does.
    pub(super) fn level(&self) -> Option<Level> {
        match self.peek() {
            Token::Structure => Some(Level::Structure),
            Token::Signature | Token::Functor => Some(Level::Top),
            token => token.starts_declaration().then_some(Level::Core),
        }
    }

    pub(super) fn declarations(&mut self, level: Level) -> Parsed<Vec<Dec>> {
        let mut decs = Vec::new();
        loop {
            let (start, depth) = (self.tokens.position, self.depth);
            let dec = match self.level() {
                // This is more likely the fault of what is open around it.
                Some(needed) if needed > level => return Err(self.misplaced()),
                Some(_) => self.declaration(level).and_then(|dec| self.check_end(level).map(|()| dec)),
                None if self.eat(Token::Semicolon) => continue,
                None => return Ok(decs),
            };
            self.depth = depth;
            decs.push(dec.or_else(|error| self.recover(start, error))?);
        }
    }

    /// Text that cannot follow a declaration of a structure is the fault of that declaration alone.
    fn check_end(&self, level: Level) -> Parsed<()> {
        let is_open = level == Level::Core && self.peek() != Token::Invalid || self.peek() == Token::RightParen;
        if is_open || self.may_follow_declaration() { Ok(()) } else { Err(self.expected("a declaration")) }
    }

    fn may_follow_declaration(&self) -> bool {
        matches!(self.peek(), Token::Semicolon | Token::In | Token::End | Token::Eof) || self.level().is_some()
    }

    fn misplaced(&self) -> Box<Diagnostic> {
        let hint = match self.peek() {
            Token::Structure => "structures are declared at top level or in other structures; is an `end` missing?",
            _ => "signatures and functors are declared at top level only; is an `end` missing?",
        };
        let error = Diagnostic::error(format!("a {} cannot be declared here", self.text(self.here())));
        Box::new(error.label(self.here(), "").hint(hint))
    }

    fn declaration(&mut self, level: Level) -> Parsed<Dec> {
        let (keyword, start) = (self.peek(), self.here());
        self.advance();
        let kind = match keyword {
            Token::Val | Token::Fun => DecKind::Val(self.value_declaration(keyword)?),
            Token::Do => {
                self.require(Feature::DoDecls, "`do` declarations", start);
                let (mark, pattern) =
                    (self.type_variables.len(), Pat { kind: PatKind::Tuple(Vec::new()), span: start });
                let body = self.expression()?;
                self.derived_value(Rule { pattern, body }, mark)
            }
            Token::Type => DecKind::Type(self.type_bindings()?),
            Token::Datatype => match self.replication()? {
                Some((name, original)) => DecKind::Replication(name, original),
                None => DecKind::Datatype(self.datatypes()?),
            },
            Token::Abstype => {
                let datatypes = self.datatypes()?;
                self.close(Token::With, start)?;
                let decs = self.nested(|this| this.declarations(Level::Core))?;
                self.close(Token::End, start)?;
                DecKind::Abstype(datatypes, decs)
            }
            Token::Exception => DecKind::Exception(self.separated(Token::And, Self::exception_binding)?),
            Token::Local => self.nested(|this| this.local(level.min(Level::Structure), start))?,
            Token::Open => {
                let mut structures = vec![self.long_id("the name of a structure")?];
                while matches!(self.peek(), Token::Id(_) | Token::LongId) {
                    structures.push(self.long_id("the name of a structure")?);
                }
                DecKind::Open(structures)
            }
            Token::Structure => DecKind::Structure(self.separated(Token::And, Self::structure_binding)?),
            Token::Signature => DecKind::Signature(self.separated(Token::And, Self::signature_binding)?),
            Token::Functor => DecKind::Functor(self.separated(Token::And, Self::functor_binding)?),
            _ => self.fixity_declaration(keyword)?,
        };
        Ok(Dec { kind, span: self.since(start) })
    }

    fn local(&mut self, level: Level, opening: tertium_core::Span) -> Parsed<DecKind> {
        let start = self.fixity_mark();
        let private = self.declarations(level)?;
        self.close(Token::In, opening)?;
        let middle = self.fixity_mark();
        let public = self.declarations(level)?;
        self.close(Token::End, opening)?;
        self.end_fixities(start, middle);
        Ok(DecKind::Local(private, public))
    }

    fn fixity_declaration(&mut self, keyword: Token) -> Parsed<DecKind> {
        let mut precedence = 0;
        if keyword != Token::Nonfix && matches!(self.peek(), Token::Constant(_)) {
            let &[digit @ b'0'..=b'9'] = self.text(self.here()).as_bytes() else {
                return self.refuse(self.here(), "this is not a precedence", "a precedence is one digit");
            };
            precedence = digit - b'0';
            self.advance();
        }
        let fixity = match keyword {
            Token::Infix => Fixity::Left(precedence),
            Token::Infixr => Fixity::Right(precedence),
            _ => Fixity::Nonfix,
        };
        let mut names = Vec::new();
        while names.is_empty() || matches!(self.peek(), Token::Id(_) | Token::Equals) {
            let equals = Id { name: Symbol::EQUALS, span: self.here() };
            let name = if self.eat(Token::Equals) { equals } else { self.id("a name")? };
            self.set_fixity(name.name, fixity);
            names.push(name);
        }
        Ok(DecKind::Fixity(fixity, names))
    }

    fn exception_binding(&mut self) -> Parsed<(Id, ExceptionBinding)> {
        let name = self.constructor_name()?;
        if !self.eat(Token::Equals) {
            return Ok((name, ExceptionBinding::New(self.payload()?)));
        }
        self.eat(Token::Op);
        Ok((name, ExceptionBinding::Copy(self.long_id("the name of an exception")?)))
    }

    fn value_declaration(&mut self, keyword: Token) -> Parsed<Box<ValDec>> {
        let mark = self.type_variables.len();
        let explicit = self.type_params()?;
        let mut dec = Box::new(ValDec { explicit, unguarded: Vec::new(), plain: Vec::new(), recursive: Vec::new() });
        loop {
            if keyword == Token::Fun {
                dec.recursive.push(Recursive::Function(self.barred(Self::clause)?));
            } else {
                self.value_binding(&mut dec)?;
            }
            if !self.eat(Token::And) {
                dec.unguarded = self.claim_type_variables(mark);
                return Ok(dec);
            }
        }
    }

    fn value_binding(&mut self, dec: &mut ValDec) -> Parsed<()> {
        let mut recursive = !dec.recursive.is_empty();
        while self.eat(Token::Rec) {
            recursive = true;
        }
        // `lazy` is no keyword: no recursive binding of the Definition can start with two names.
        let lazy =
            recursive && matches!(self.peek_at(1), Token::Id(_) | Token::Op) && self.eat(Token::Id(Symbol::LAZY));
        let pattern = self.pattern()?;
        self.expect(Token::Equals)?;
        let body = self.expression()?;
        if recursive {
            dec.recursive.push(Recursive::Value { pattern, body, lazy });
        } else {
            dec.plain.push(Rule { pattern, body });
        }
        Ok(())
    }

    /// A clause of `fun`, in one of the three forms of Appendix B.
    fn clause(&mut self) -> Parsed<Clause> {
        let (name, arguments) = self.clause_head()?;
        if self.is_infix(self.peek()) {
            let hint = "put a pattern with an infix constructor in parentheses, as in `fun f (x :: xs) = ...`";
            return self.refuse(self.here(), "an infix operator cannot stand between a function's arguments", hint);
        }
        let result = self.eat(Token::Colon).then(|| self.ty()).transpose()?;
        self.expect(Token::Equals)?;
        let last = arguments.last().and_then(|last| if let PatKind::Id(id) = &last.kind { id.short() } else { None });
        let outer = std::mem::replace(&mut self.clause, last.map(|last| [name.name, last.name]));
        let body = self.expression();
        self.clause = outer;
        Ok(Clause { name, arguments, result, body: body? })
    }

    fn clause_head(&mut self) -> Parsed<(Id, Vec<Pat>)> {
        let start = self.tokens.position;
        if self.eat(Token::LeftParen)
            && let Ok((name, operands)) = self.infix_head()
            && self.eat(Token::RightParen)
            && !self.is_infix(self.peek())
        {
            return Ok((name, self.more_arguments(vec![operands])?));
        }
        self.tokens.position = start;
        let name_length = 1 + usize::from(self.peek() == Token::Op);
        let named = matches!(self.peek_at(name_length - 1), Token::Id(_)) && !self.is_infix(self.peek());
        if !named || self.is_infix(self.peek_at(name_length)) {
            let (name, operands) = self.infix_head()?;
            return Ok((name, vec![operands]));
        }
        self.eat(Token::Op);
        let name = self.id("the name of a function")?;
        if !self.at_atomic_pattern() {
            let hint = "a function takes at least one argument, if only `()`; other values are declared with `val`";
            return Err(Box::new(self.expected("an argument").hint(hint)));
        }
        Ok((name, self.more_arguments(Vec::new())?))
    }

    fn infix_head(&mut self) -> Parsed<(Id, Pat)> {
        if !self.at_atomic_pattern() && !self.is_infix(self.peek()) {
            return Err(self.expected("the name of a function"));
        }
        let left = self.atomic_pattern()?;
        if !self.is_infix(self.peek()) {
            let hint = "a clause starts with the function's own name, or has it between two arguments if it is infix";
            return self.refuse(left.span, "expected the name of a function", hint);
        }
        Ok((self.id("the name of a function")?, pair(left, self.atomic_pattern()?)))
    }

    fn more_arguments(&mut self, mut arguments: Vec<Pat>) -> Parsed<Vec<Pat>> {
        let depth = self.depth;
        while self.at_atomic_pattern() {
            self.deepen()?;
            arguments.push(self.atomic_pattern()?);
        }
        self.depth = depth;
        Ok(arguments)
    }
}
