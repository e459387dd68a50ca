//! Gives every variable its binder, and reduces the many kinds of term to the few of the tree.

use super::datatypes::repeated;
use super::errors::{Errors, counted, did_you_mean};
use super::groups::strongly_connected;
use super::tables::{Primitive, Tables};
use crate::parse::keyword_elsewhere;
use crate::syntax::{self, Binder, Binding, Calculus, MISSING, Name, Span, Strategy, Term, TermKind};
use crate::tree::{Definition, Form, Kind, Local, LocalInfo, Node, Pattern, PatternKind, Uses};
use crate::types::Ty;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use tertium_core::diagnostic::Diagnostic;
use tertium_core::editing::CURSOR;

pub(super) fn resolve(term: &Term, tables: &mut Tables, primitives: &[Primitive], errors: &mut Errors) -> Node {
    let (scope, facts) = Default::default();
    Resolver { tables, primitives, errors, scope, bound: Vec::new(), facts, lambdas: 0, groups: Vec::new() }.term(term)
}

struct Resolver<'a> {
    tables: &'a mut Tables,
    primitives: &'a [Primitive],
    errors: &'a mut Errors,
    scope: FxHashMap<Name, Local>,
    /// The variables in scope, each with the one that it hides.
    bound: Vec<(Local, Option<Local>)>,
    facts: SecondaryMap<Local, Facts>,
    /// How many enclose the term in hand.
    lambdas: usize,
    /// For each `let rec` being resolved, the bindings that each of its bindings so far refers to.
    groups: Vec<Vec<Vec<usize>>>,
}

#[derive(Clone, Copy, Default)]
struct Facts {
    lambdas: usize,
    /// Its place in `groups`, while it is there.
    member: Option<(usize, usize)>,
}

impl Resolver<'_> {
    fn declare(&mut self, Binder { name, span }: &Binder) -> Local {
        let info = LocalInfo { name: name.clone(), span: *span, annotation: None, ty: Ty::UNIT, uses: Uses::Never };
        let local = self.tables.locals.push(info);
        self.facts[local].lambdas = self.lambdas;
        local
    }

    fn bind(&mut self, binder: &Binder) -> Local {
        let local = self.declare(binder);
        if &*binder.name != "_" || !self.tables.calculus.is_typed() {
            self.bound.push((local, self.scope.insert(binder.name.clone(), local)));
        }
        local
    }

    /// Binds one of the variables, from `first` on, that must differ.
    fn bind_distinct(&mut self, binder: &Binder, first: Local) -> Local {
        if let Some(&earlier) = self.scope.get(&binder.name).filter(|&&earlier| earlier >= first) {
            self.errors.report(|| repeated("variable", binder, Some(self.tables.locals[earlier].span)));
        }
        self.bind(binder)
    }

    fn scoped<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.bound.len();
        let resolved = resolve(self);
        for (local, hidden) in self.bound.drain(outer..).rev() {
            let name = &self.tables.locals[local].name;
            match hidden {
                Some(hidden) => self.scope.insert(name.clone(), hidden),
                None => self.scope.remove(name),
            };
        }
        resolved
    }

    fn use_local(&mut self, local: Local, span: Span) -> Node {
        let (Facts { lambdas, member }, uses) = (self.facts[local], &mut self.tables.locals[local].uses);
        *uses = if *uses == Uses::Never && lambdas == self.lambdas { Uses::Once } else { Uses::Many };
        if let Some((group, index)) = member {
            self.groups[group].last_mut().expect("a binding of the group is being resolved").push(index);
        }
        Node::untyped(Kind::Var(local, Vec::new()), span)
    }

    fn term(&mut self, term: &Term) -> Node {
        let kind = match &*term.kind {
            TermKind::Var(_) | TermKind::Constructor(_) | TermKind::Apply(..) => return self.application(term),
            TermKind::Int(value) => Kind::Int(*value),
            TermKind::Lambda(binder, annotation, body) => {
                let lambda = self.lambda(binder, body);
                self.tables.locals[lambda.scope().0].annotation = annotation.clone();
                lambda.kind
            }
            TermKind::Let(..) | TermKind::LetRec(..) => self.scoped(|this| this.lets(term)),
            TermKind::Mu(binder, body) => self.scoped(|this| this.mu(binder, body)),
            TermKind::Case(scrutinee, arms) => self.case(scrutinee, arms),
            TermKind::Annotated(term, ty) => Kind::Annotated(self.term(term).into(), ty.clone().into()),
            _ => self.form(term),
        };
        Node::untyped(kind, term.span)
    }

    fn form(&mut self, term: &Term) -> Kind {
        let (form, binders) = form_of(&term.kind);
        let (mut operands, mut binders) = (Vec::new(), binders.into_iter());
        // A computation can be run many times, as the body of a `λ` can.
        let repeatable = usize::from(form.is_computation());
        self.lambdas += repeatable;
        term.for_each_child(|operand| {
            operands.push(match binders.next().flatten() {
                Some(binder) => self.lambda(binder, operand),
                None => self.term(operand),
            })
        });
        self.lambdas -= repeatable;
        if let TermKind::Handler { annotation, .. } = &*term.kind {
            self.tables.locals[operands[0].scope().0].annotation = annotation.clone();
        }
        Kind::Form(form, operands)
    }

    fn lambda(&mut self, binder: &Binder, body: &Term) -> Node {
        self.lambdas += 1;
        let kind = self.scoped(|this| Kind::Lambda(this.bind(binder), this.term(body).into()));
        self.lambdas -= 1;
        Node::untyped(kind, body.span)
    }

    fn application(&mut self, whole: &Term) -> Node {
        let (mut head, mut spine) = (whole, Vec::new());
        while let TermKind::Apply(function, argument) = &*head.kind {
            spine.push(argument);
            head = function;
        }
        let operation = self.operation(head);
        let function = if operation.is_none() { Some(self.head(head)) } else { None };
        let mut arguments = Vec::new();
        for argument in spine.into_iter().rev() {
            arguments.push(self.term(argument));
        }
        self.applied(function, operation, arguments, head.span, whole.span)
    }

    fn applied(
        &mut self,
        function: Option<Node>,
        operation: Option<(Form, usize)>,
        mut arguments: Vec<Node>,
        head: Span,
        whole: Span,
    ) -> Node {
        let function = function.unwrap_or_else(|| {
            let (form, arity) = operation.expect("the head is a function or an operation");
            let operands: Vec<Node> = arguments.drain(..arity.min(arguments.len())).collect();
            let span = operands.last().map_or(head, |last| head.to(last.span));
            self.saturated(form, operands, arity, span)
        });
        let kind = if arguments.is_empty() { function.kind } else { Kind::Apply(function.into(), arguments) };
        Node::untyped(kind, whole)
    }

    /// What a name stands for, with the number of its operands, if it is no variable.
    fn operation(&self, head: &Term) -> Option<(Form, usize)> {
        let datatypes = &self.tables.datatypes;
        let name = match &*head.kind {
            TermKind::Var(name) if &**name == MISSING => return Some((Form::Invalid, 0)),
            TermKind::Constructor(name) => name,
            TermKind::Var(name) if self.tables.calculus.is_typed() && !self.scope.contains_key(name) => name,
            _ => return None,
        };
        if let Some(&constructor) = datatypes.constructors.get(name) {
            return Some((Form::Construct(constructor), datatypes[constructor].fields.len()));
        }
        match &**name {
            "fst" => Some((Form::Select(0), 1)),
            "snd" => Some((Form::Select(1), 1)),
            _ if name.starts_with('"') => Some((Form::Text(name.trim_matches('"').into()), 0)),
            _ => {
                let index = self.primitives.iter().position(|primitive| *primitive.name == **name)?;
                Some((Form::Primitive(index), self.primitives[index].operands.len()))
            }
        }
    }

    /// With too few operands, `C M` is `let x = M in λy. C x y`.
    fn saturated(&mut self, form: Form, given: Vec<Node>, arity: usize, span: Span) -> Node {
        let node = |kind| Node::untyped(kind, span);
        if given.len() == arity {
            return node(Kind::Form(form, given));
        }
        let place = |index: usize| given.get(index).map_or(span, |operand| operand.span);
        let locals: Vec<Local> =
            (0..arity).map(|index| self.declare(&Binder { name: "field".into(), span: place(index) })).collect();
        locals.iter().for_each(|&local| self.tables.locals[local].uses = Uses::Many);
        let operands = (0..arity).map(|index| Node::untyped(Kind::Var(locals[index], Vec::new()), place(index)));
        let body = node(Kind::Form(form, operands.collect()));
        let function = locals[given.len()..].iter().rfold(body, |body, &param| node(Kind::Lambda(param, body.into())));
        let definitions: Vec<_> =
            locals.into_iter().zip(given).map(|(x, value)| Definition::single(x, value)).collect();
        if definitions.is_empty() { function } else { node(Kind::Let(definitions, function.into())) }
    }

    fn head(&mut self, head: &Term) -> Node {
        let (TermKind::Var(name) | TermKind::Constructor(name)) = &*head.kind else { return self.term(head) };
        if let Some(&local) = self.scope.get(name) {
            return self.use_local(local, head.span);
        }
        if &**name == CURSOR {
            self.tables.at_cursor = Some(self.scope.values().copied().collect());
        }
        if let Calculus::Pure(Strategy::Normal | Strategy::Eta) = self.tables.calculus {
            let local = self.declare(&Binder { name: name.clone(), span: head.span });
            self.scope.insert(name.clone(), local);
            self.tables.free.push(local);
            return self.use_local(local, head.span);
        }
        self.errors.report(|| unbound(name, head.span, &self.scope, self.tables));
        Node::untyped(Kind::Form(Form::Invalid, Vec::new()), head.span)
    }

    fn lets(&mut self, mut term: &Term) -> Kind {
        let mut definitions = Vec::new();
        loop {
            term = match &*term.kind {
                TermKind::Let(Binding { binder, value }, body) => {
                    let value = self.term(value);
                    definitions.push(Definition::single(self.bind(binder), value));
                    body
                }
                TermKind::LetRec(bindings, body) => {
                    self.recursive(bindings, &mut definitions);
                    body
                }
                _ => return Kind::Let(definitions, self.term(term).into()),
            };
        }
    }

    fn recursive(&mut self, bindings: &[Binding], definitions: &mut Vec<Definition>) {
        let first = self.tables.locals.next_key();
        let locals: Vec<Local> = bindings.iter().map(|binding| self.bind_distinct(&binding.binder, first)).collect();
        let group = self.groups.len();
        locals.iter().enumerate().for_each(|(index, &local)| self.facts[local].member = Some((group, index)));
        self.groups.push(Vec::new());
        let mut values = Vec::new();
        for binding in bindings {
            if self.tables.calculus == Calculus::Exn && !is_function_or_thunk(&binding.value) {
                self.errors.report(|| strict_recursion(binding));
            }
            self.groups[group].push(Vec::new());
            values.push(self.term(&binding.value));
        }
        locals.iter().for_each(|&local| self.facts[local].member = None);
        let edges = self.groups.swap_remove(group);
        for members in strongly_connected(&edges) {
            let recursive = members.len() > 1 || edges[members[0]].contains(&members[0]);
            let bindings = members.into_iter().map(|member| (locals[member], values[member].take())).collect();
            definitions.push(Definition { recursive, type_params: Vec::new(), bindings });
        }
    }

    /// `μf. M` is `let rec f = M in f`.
    fn mu(&mut self, binder: &Binder, body: &Term) -> Kind {
        let local = self.bind(binder);
        let definition = Definition { recursive: true, ..Definition::single(local, self.term(body)) };
        Kind::Let(vec![definition], self.use_local(local, binder.span.to(body.span)).into())
    }

    fn case(&mut self, scrutinee: &Term, arms: &[(syntax::Pattern, Term)]) -> Kind {
        let scrutinee = self.term(scrutinee);
        let arm = |(pattern, body): &(syntax::Pattern, Term)| {
            self.scoped(|this| (this.pattern(pattern, this.tables.locals.next_key()), this.term(body)))
        };
        Kind::Match(scrutinee.into(), arms.iter().map(arm).collect())
    }

    fn pattern(&mut self, pattern: &syntax::Pattern, first: Local) -> Pattern {
        let span = pattern.span;
        let kind = match &pattern.kind {
            syntax::PatternKind::Wildcard => PatternKind::Wildcard,
            syntax::PatternKind::Var(name) => {
                PatternKind::Var(self.bind_distinct(&Binder { name: name.clone(), span }, first))
            }
            syntax::PatternKind::Int(value) => PatternKind::Int(*value),
            syntax::PatternKind::Bool(value) => PatternKind::Form(Form::Bool(*value), Vec::new()),
            syntax::PatternKind::Pair(a, b) => {
                PatternKind::Form(Form::Pair, vec![self.pattern(a, first), self.pattern(b, first)])
            }
            syntax::PatternKind::Constructor(name, fields) => PatternKind::Form(
                self.constructor_pattern(name, fields.len(), span),
                fields.iter().map(|field| self.pattern(field, first)).collect(),
            ),
        };
        Pattern { kind, span }
    }

    fn constructor_pattern(&mut self, name: &Name, given: usize, span: Span) -> Form {
        let datatypes = &self.tables.datatypes;
        match datatypes.constructors.get(name).map(|&constructor| (constructor, &datatypes[constructor])) {
            Some((constructor, info)) if info.fields.len() == given => return Form::Construct(constructor),
            Some((_, info)) => self.errors.report(|| {
                Diagnostic::error(format!("`{name}` has {}", counted(info.fields.len(), "field")))
                    .label(span, format!("this pattern has {given}"))
                    .label(info.name.span, "declared here")
            }),
            None => self.errors.report(|| {
                let near = did_you_mean(name, datatypes.constructors.keys().map(|name| &**name));
                Diagnostic::error(format!("there is no constructor `{name}`"))
                    .label(span, "unknown")
                    .hint(near.unwrap_or_else(|| "declare it with `data`; a variable here starts in lower case".into()))
            }),
        }
        Form::Invalid
    }
}

/// A construct's form, and the binders over its first two operands.
fn form_of(kind: &TermKind) -> (Form, [Option<&Binder>; 2]) {
    let form = match kind {
        TermKind::Handler { y, x, .. } => return (Form::Handler, [Some(y), Some(x)]),
        TermKind::Do(x, ..) => return (Form::Do, [None, Some(x)]),
        TermKind::Fix(x, _) => return (Form::Fix, [Some(x), None]),
        TermKind::Mfix(x, _) => return (Form::Mfix, [Some(x), None]),
        TermKind::CallCc(k, _) => return (Form::CallCc, [Some(k), None]),
        TermKind::Bool(value) => Form::Bool(*value),
        TermKind::Unit => Form::Unit,
        TermKind::Pair(..) => Form::Pair,
        TermKind::If(..) => Form::If,
        TermKind::Binary(operator, ..) => Form::Binary(*operator),
        TermKind::BlackHole => Form::BlackHole,
        TermKind::Raise(_) => Form::Raise,
        TermKind::Lazy(_) => Form::Lazy,
        TermKind::Force(_) => Form::Force,
        TermKind::Try(_, exception, _) => Form::Try(*exception),
        TermKind::Ret(_) => Form::Ret,
        TermKind::New(_) => Form::New,
        TermKind::Get(_) => Form::Get,
        TermKind::Set(..) => Form::Set,
        TermKind::Fail => Form::Fail,
        TermKind::Handle(..) => Form::Handle,
        TermKind::Or(..) => Form::Or,
        TermKind::Spawn(..) => Form::Spawn,
        TermKind::Throw(..) => Form::Throw,
        _ => unreachable!("the other terms have nodes of their own"),
    };
    (form, [None, None])
}

fn is_function_or_thunk(term: &Term) -> bool {
    match &*term.kind {
        TermKind::Annotated(term, _) => is_function_or_thunk(term),
        TermKind::Var(name) => &**name == MISSING,
        kind => matches!(kind, TermKind::Lambda(..) | TermKind::Mu(..) | TermKind::Lazy(_)),
    }
}

fn strict_recursion(Binding { binder, value }: &Binding) -> Diagnostic {
    Diagnostic::error(format!("the recursive definition of `{binder}` is neither a function nor a `lazy`"))
        .label(value.span, "this would be evaluated at once")
        .hint(format!("write `lazy (…)` and use `force {binder}`, or switch to `calculus need`"))
}

/// Papers set an application of one-letter variables with no space between them.
fn run_together(name: &str, scope: &FxHashMap<Name, Local>) -> Option<String> {
    let letters: Vec<String> = name.chars().map(String::from).collect();
    let are_variables = letters.iter().all(|letter| scope.contains_key(letter.as_str()));
    are_variables.then(|| format!("an application needs spaces: `{}`", letters.join(" ")))
}

fn unbound(name: &Name, span: Span, scope: &FxHashMap<Name, Local>, tables: &Tables) -> Diagnostic {
    let error = Diagnostic::error(format!("`{name}` is not defined")).label(span, "not in scope");
    let calculus = tables.calculus;
    if !calculus.is_typed() {
        let hint = run_together(name, scope).or_else(|| did_you_mean(name, scope.keys().map(|name| &**name)));
        return Diagnostic {
            hint,
            ..error.note(format!("`{calculus}` takes closed terms; `pure` allows free variables"))
        };
    }
    let known = scope.keys().chain(tables.datatypes.constructors.keys()).map(|name| &**name);
    let hint = keyword_elsewhere(name, calculus)
        .or_else(|| run_together(name, scope))
        .or_else(|| did_you_mean(name, known.chain(["fst", "snd", "true", "false"])))
        .or_else(|| (&**name == "_").then(|| "`_` binds nothing: give the variable a name".into()))
        .or_else(|| name.starts_with(char::is_uppercase).then(|| "declare constructors with `data`".into()));
    Diagnostic { hint, ..error }
}
