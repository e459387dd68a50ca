//! Rewrites that hold wherever arguments are evaluated by need.
//!
//! It always removes `fix`, and every `case` that inspects nothing. To optimise, it also turns redexes into `let`s and
//! moves a term that is used once to its use, where it may need no thunk.

use crate::check::Tables;
use crate::tree::{Definition, Form, Kind, Local, LocalInfo, Node, Pattern, PatternKind, Uses};
use crate::types::Ty;
use rustc_hash::FxHashMap;

/// A longer run of definitions stays flat: moving each into the next would nest them too deeply.
const LONGEST_MOVED: usize = 1000;

pub fn simplify(root: &mut Node, tables: &mut Tables, optimise: bool) {
    Simplifier { tables, optimise, replacements: FxHashMap::default() }.node(root);
}

enum Replacement {
    /// A term for the only use, not yet simplified.
    Moved(Node),
    Alias(Local, Vec<Ty>),
    Int(i64),
    /// The variable of a `fix` has become a function of `()`.
    Unfolding,
}

struct Simplifier<'a> {
    tables: &'a mut Tables,
    optimise: bool,
    replacements: FxHashMap<Local, Replacement>,
}

impl Simplifier<'_> {
    fn node(&mut self, node: &mut Node) {
        while self.rewrite(node) {}
        match &mut node.kind {
            Kind::Var(local, _) => {
                let local = *local;
                self.replace(local, node)
            }
            Kind::Let(definitions, body) => {
                let movable = definitions.len() <= LONGEST_MOVED;
                definitions.retain_mut(|definition| self.keeps(definition, movable));
                self.node(body);
                if definitions.is_empty() {
                    node.kind = body.take().kind;
                }
            }
            _ => node.for_each_child_mut(|child| self.node(child)),
        }
    }

    /// Takes a step at the top of the node, if one applies.
    fn rewrite(&mut self, node: &mut Node) -> bool {
        node.kind = match &mut node.kind {
            Kind::Var(local, _) if matches!(self.replacements.get(local), Some(Replacement::Moved(_))) => {
                let Some(Replacement::Moved(value)) = self.replacements.remove(local) else { return false };
                *node = value;
                return true;
            }
            Kind::Form(Form::Fix, operands) => self.unfolded(operands[0].take(), node.ty),
            Kind::Match(scrutinee, arms) if !arms[0].0.inspects() => match arms.swap_remove(0) {
                (Pattern { kind: PatternKind::Var(local), .. }, body) => {
                    Kind::Let(vec![Definition::single(local, scrutinee.take())], body.into())
                }
                (_, body) => body.kind,
            },
            Kind::Apply(function, arguments) if self.optimise => {
                while self.rewrite(function) {}
                if !matches!(function.kind, Kind::Lambda(..) | Kind::Let(..) | Kind::Apply(..)) {
                    return false;
                }
                applied(function.take(), std::mem::take(arguments), node.ty)
            }
            _ => return false,
        };
        true
    }

    /// `fix x. M` is `let rec f = λ_. M[f () / x] in f ()`, so that `fix x. x` diverges as the paper's does.
    fn unfolded(&mut self, scope: Node, ty: Ty) -> Kind {
        let (span, Kind::Lambda(x, body)) = (scope.span, scope.kind) else { unreachable!("`fix` binds a variable") };
        let (locals, function) = (&mut self.tables.locals, self.tables.types.function(Ty::UNIT, ty));
        let unused = locals.push(LocalInfo { name: "_".into(), ty: Ty::UNIT, uses: Uses::Never, ..locals[x].clone() });
        locals[x].ty = function;
        self.replacements.insert(x, Replacement::Unfolding);
        let value = Node { kind: Kind::Lambda(unused, body), ty: function, span };
        let definition = Definition { recursive: true, ..Definition::single(x, value) };
        Kind::Let(vec![definition], Node { kind: Kind::Var(x, Vec::new()), ty, span }.into())
    }

    fn replace(&mut self, local: Local, node: &mut Node) {
        let typed = |kind, ty| Node { kind, ty, span: node.span };
        node.kind = match self.replacements.get(&local) {
            Some(Replacement::Alias(other, arguments)) => Kind::Var(*other, arguments.clone()),
            Some(Replacement::Int(value)) => Kind::Int(*value),
            Some(Replacement::Unfolding) => Kind::Apply(
                typed(Kind::Var(local, Vec::new()), self.tables.locals[local].ty).into(),
                vec![typed(Kind::Form(Form::Unit, Vec::new()), Ty::UNIT)],
            ),
            Some(Replacement::Moved(_)) | None => return,
        };
    }

    /// Simplifies a definition, and tells whether it is still needed.
    fn keeps(&mut self, definition: &mut Definition, movable: bool) -> bool {
        if definition.recursive || !definition.type_params.is_empty() || !self.optimise {
            definition.bindings.iter_mut().for_each(|(_, value)| self.node(value));
            return true;
        }
        let (local, value) = &mut definition.bindings[0];
        let replacement = match self.tables.locals[*local].uses {
            Uses::Never => return false,
            // A function stays, for backtraces to name. It needs no thunk, and is inlined later.
            Uses::Once if movable && !matches!(value.kind, Kind::Lambda(..)) => Replacement::Moved(value.take()),
            _ => {
                self.node(value);
                match &value.kind {
                    Kind::Var(other, arguments) => Replacement::Alias(*other, arguments.clone()),
                    Kind::Int(value) => Replacement::Int(*value),
                    _ => return true,
                }
            }
        };
        self.replacements.insert(*local, replacement);
        false
    }
}

/// An application of a `λ`, of a `let` or of another application, as one of those.
fn applied(mut function: Node, arguments: Vec<Node>, ty: Ty) -> Kind {
    let (mut definitions, mut arguments) = (Vec::new(), arguments.into_iter());
    while arguments.len() > 0 {
        function = match function.kind {
            Kind::Lambda(param, body) => {
                definitions.extend(arguments.next().map(|argument| Definition::single(param, argument)));
                *body
            }
            Kind::Let(inner, body) => {
                definitions.extend(inner);
                *body
            }
            Kind::Apply(head, mut earlier) => {
                earlier.extend(arguments.by_ref());
                Node { kind: Kind::Apply(head, earlier), ty, ..function }
            }
            _ => {
                let span = function.span;
                Node { kind: Kind::Apply(function.into(), arguments.by_ref().collect()), ty, span }
            }
        };
    }
    if definitions.is_empty() { function.kind } else { Kind::Let(definitions, function.into()) }
}
