//! The operations that support code has beyond those of `exn`.

use super::Builder;
use super::support::Flag;
use crate::check;
use crate::parse::parse_support;
use crate::syntax::{TermKind, TypeExpr};
use std::sync::LazyLock;
use tertium_core::{Builtin, Context, Expr, ExprKind, Prim, Type};

#[derive(Clone, Copy)]
enum Meaning {
    Prim(Prim),
    /// The runtime's function of the same name.
    Foreign,
    Flag(Flag),
    /// Whether an exception is this one.
    Is(Builtin),
    /// An exception with this name and explanation.
    Exception,
    /// Hides a value's type, until `recover`.
    Erase,
    /// Calls the first function, and passes whatever it raises to the second.
    Catch,
}

const PRIMITIVES: &[(&str, &str, Meaning)] = &[
    ("ref", "a -> Ref a", Meaning::Prim(Prim::NewRef)),
    ("get", "Ref a -> a", Meaning::Prim(Prim::Get)),
    ("set", "Ref a -> a -> unit", Meaning::Prim(Prim::Set)),
    ("same", "Ref a -> Ref a -> bool", Meaning::Prim(Prim::Same)),
    ("ready", "a -> Lazy a", Meaning::Prim(Prim::Ready)),
    ("substitute", "a -> Ref b -> Ref b -> a", Meaning::Prim(Prim::Substitute)),
    ("unreachable", "a", Meaning::Prim(Prim::Unreachable)),
    ("erase", "a -> Exn", Meaning::Erase),
    ("recover", "Exn -> a", Meaning::Prim(Prim::PayloadOf)),
    ("new_exception", "Bytes -> Bytes -> Exn", Meaning::Exception),
    ("raise_exception", "Exn -> a", Meaning::Prim(Prim::Raise)),
    ("catch_all", "(unit -> unit) -> ((Exn, Site) -> unit) -> unit", Meaning::Catch),
    ("name_of", "Exn -> Bytes", Meaning::Prim(Prim::ExnName)),
    ("explanation_of", "Exn -> Bytes", Meaning::Prim(Prim::DescribeExn)),
    ("is_overflow", "Exn -> bool", Meaning::Is(Builtin::Overflow)),
    ("is_div", "Exn -> bool", Meaning::Is(Builtin::Div)),
    ("is_match", "Exn -> bool", Meaning::Is(Builtin::Match)),
    ("put_bytes", "Bytes -> unit", Meaning::Foreign),
    ("put_int", "int -> unit", Meaning::Foreign),
    ("end_line", "unit", Meaning::Foreign),
    ("drop_line", "unit", Meaning::Foreign),
    ("report_uncaught", "Bytes -> Bytes -> Site -> unit", Meaning::Foreign),
    ("is_eta", "bool", Meaning::Flag(Flag::Eta)),
    ("is_eager", "bool", Meaning::Flag(Flag::Eager)),
    ("has_handlers", "bool", Meaning::Flag(Flag::Handlers)),
    ("has_choice", "bool", Meaning::Flag(Flag::Choice)),
    ("has_threads", "bool", Meaning::Flag(Flag::Threads)),
    ("has_reentry", "bool", Meaning::Flag(Flag::Reentry)),
];

pub static SIGNATURES: LazyLock<Vec<check::Primitive>> =
    LazyLock::new(|| PRIMITIVES.iter().map(|&(name, ty, _)| signature(name, ty)).collect());

fn signature(name: &'static str, ty: &str) -> check::Primitive {
    let annotated = parse_support(&format!("(x : {ty})")).map(|program| *program.term.kind);
    let Ok(TermKind::Annotated(_, mut result)) = annotated else { unreachable!("the type of {name} parses") };
    let mut operands = Vec::new();
    while let TypeExpr::Function(from, to) = result {
        operands.push(*from);
        result = *to;
    }
    check::Primitive { name, operands, result }
}

pub fn apply(
    core: &mut Builder,
    index: usize,
    mut operands: Vec<Expr>,
    ty: Type,
    flags: &dyn Fn(Flag) -> bool,
) -> Expr {
    let (name, _, meaning) = PRIMITIVES[index];
    let mut next = || operands.remove(0);
    match meaning {
        Meaning::Prim(prim) => Expr::prim(prim, operands, ty),
        Meaning::Foreign => Expr::new(ExprKind::Foreign { name: name.into(), pure: false, arguments: operands }, ty),
        Meaning::Flag(flag) => Expr::bool(flags(flag)),
        Meaning::Is(builtin) => Expr::has_tag(next(), Expr::builtin_tag(builtin)),
        Meaning::Exception => new_exception(core.cx, next(), next()),
        // An exception can carry any type, and this one is never raised.
        Meaning::Erase => Expr::prim(Prim::MakeExn, vec![Expr::builtin_tag(Builtin::Bind), next()], ty),
        Meaning::Catch => {
            let cx = &mut *core.cx;
            let (exception, site) = (cx.fresh_var("exception", Type::EXN), cx.fresh_var("site", Type::SITE));
            let caught = cx.tuple(vec![cx.use_var(exception), cx.use_var(site)]);
            Expr::try_catch(cx.apply(next(), Expr::unit()), exception, site, cx.apply(next(), caught))
        }
    }
}

pub fn new_exception(cx: &mut Context, name: Expr, explanation: Expr) -> Expr {
    let unused = cx.fresh_var("_", Type::EXN);
    let tag = Expr::prim(Prim::NewTag, vec![name, cx.lambda(unused, explanation)], Type::EXN_TAG);
    Expr::prim(Prim::MakeExn, vec![tag], Type::EXN)
}
