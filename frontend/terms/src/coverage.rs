//! Warnings about arms that are missing or never reached.

use crate::check::Tables;
use crate::syntax::{self, PatternKind};
use crate::translate::Builder;
use crate::tree::{Kind, Node, Pattern};
use crate::types::Constructor;
use tertium_core::diagnostic::Diagnostic;
use tertium_core::matching::{self, Witness};
use tertium_core::{Context, Expr, Prim, Span, Type};

pub fn warnings(tables: &Tables, root: &Node) -> Vec<Diagnostic> {
    let (mut cx, mut warnings) = (Context::default(), Vec::new());
    visit(&mut Builder::strict(&mut cx, tables), root, &mut warnings);
    warnings
}

/// Whether some arm matches every value.
pub fn is_exhaustive(tables: &Tables, scrutinee: &Node, arms: &[(Pattern, Node)]) -> bool {
    compile(&mut Builder::strict(&mut Context::default(), tables), scrutinee, arms).missing.is_none()
}

fn visit(core: &mut Builder, node: &Node, warnings: &mut Vec<Diagnostic>) {
    if let Kind::Match(scrutinee, arms) = &node.kind {
        examine(core, node.span, scrutinee, arms, warnings);
    }
    node.for_each_child(|child| visit(core, child, warnings));
}

fn compile(core: &mut Builder, scrutinee: &Node, arms: &[(Pattern, Node)]) -> matching::Compiled {
    let value = Expr::prim(Prim::Unreachable, Vec::new(), core.ty(scrutinee.ty));
    let rows = arms.iter().map(|(pattern, _)| (core.pattern(pattern, &mut Vec::new()), Expr::unit())).collect();
    matching::compile(core.cx, value, rows, Expr::unit())
}

fn examine(core: &mut Builder, case: Span, scrutinee: &Node, arms: &[(Pattern, Node)], warnings: &mut Vec<Diagnostic>) {
    let compiled = compile(core, scrutinee, arms);
    if let Some(witness) = compiled.missing {
        let missing = written(&witness, core.tables);
        warnings.push(
            Diagnostic::warning("this `case` does not cover every value")
                .label(case_head(case, scrutinee.span), format!("no arm matches `{missing}`"))
                .hint(format!("add `| {missing} => …`, or it raises `Match`")),
        );
    }
    warnings.extend(compiled.redundant.into_iter().map(|arm| {
        Diagnostic::warning("this arm is never reached").label(arms[arm].0.span, "earlier arms match all that it does")
    }));
}

fn case_head(case: Span, scrutinee: Span) -> Span {
    Span { end: scrutinee.end, ..case }
}

fn written(witness: &Witness, tables: &Tables) -> syntax::Pattern {
    let part = |witness| written(witness, tables);
    syntax::Pattern::new(match witness {
        Witness::Int(_, value) => PatternKind::Int(*value),
        Witness::Tuple(_, parts) => PatternKind::Pair(part(&parts[0]).into(), part(&parts[1]).into()),
        Witness::Construct { ty: Type::BOOL, constructor, .. } => PatternKind::Bool(*constructor == 1),
        Witness::Construct { name, payload, .. } => {
            let constructor: Constructor = tables.datatypes.constructors[name];
            let fields = match (payload.as_deref(), tables.datatypes[constructor].fields.len()) {
                (Some(only), 1) => vec![part(only)],
                (Some(Witness::Tuple(_, fields)), _) => fields.iter().map(part).collect(),
                (_, count) => vec![part(&Witness::Any); count],
            };
            PatternKind::Constructor(name.clone(), fields)
        }
        Witness::Any | Witness::Constant(_) | Witness::Ref(_) => PatternKind::Wildcard,
    })
}
