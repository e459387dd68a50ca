//! The table of contents of a file: its modules and their members, without what is local to an expression.

use super::ast::{Datatypes, Dec, DecKind, ExpKind, Id, Pat, PatKind, Recursive, Rule, SigExp, Spec};
use super::ast::{StrExp, StrExpKind, Ty, TyKind};
use tertium_core::Span;
use tertium_core::editing::{Heading, Kind};

fn heading(kind: Kind, id: Id, parts: Vec<Heading>) -> Heading {
    let whole = parts.iter().fold(id.span, |whole, part| whole.to(part.whole));
    Heading { kind, name: id.span, whole, parts }
}

fn leaves(kind: Kind, ids: impl Iterator<Item = Id>) -> Vec<Heading> {
    ids.map(|id| heading(kind, id, Vec::new())).collect()
}

fn of_declarations(decs: &[Dec]) -> Vec<Heading> {
    let mut headings = Vec::new();
    decs.iter().for_each(|dec| of_declaration(dec, &mut headings));
    headings
}

pub fn of_declaration(dec: &Dec, out: &mut Vec<Heading>) {
    let mut own = match &dec.kind {
        DecKind::Val(values) => {
            values.plain.iter().flat_map(of_value).chain(values.recursive.iter().flat_map(of_recursive)).collect()
        }
        DecKind::Type(bindings) => leaves(Kind::Type, bindings.iter().map(|binding| binding.head.name)),
        DecKind::Datatype(datatypes) => of_datatypes(datatypes),
        DecKind::Replication(name, _) => leaves(Kind::Type, [*name].into_iter()),
        DecKind::Abstype(datatypes, decs) => {
            return out.extend(of_datatypes(datatypes).into_iter().chain(of_declarations(decs)));
        }
        DecKind::Exception(bindings) => leaves(Kind::Exception, bindings.iter().map(|binding| binding.0)),
        DecKind::Local(private, public) => return private.iter().chain(public).for_each(|it| of_declaration(it, out)),
        DecKind::Structure(bindings) => {
            bindings.iter().map(|(id, body)| heading(Kind::Structure, *id, of_structure(body))).collect()
        }
        DecKind::Signature(bindings) => {
            bindings.iter().map(|(id, body)| heading(Kind::Signature, *id, of_signature(body))).collect()
        }
        DecKind::Functor(bindings) => {
            bindings.iter().map(|functor| heading(Kind::Functor, functor.name, of_structure(&functor.body))).collect()
        }
        DecKind::Faulty { start: Some(start), .. } => return of_declaration(start, out),
        DecKind::Faulty { .. } | DecKind::Open(_) | DecKind::Fixity(..) => return,
    };
    // The bindings share out the declaration's text, each up to the next one's name.
    let mut end = dec.span.end;
    for (index, heading) in own.iter_mut().enumerate().rev() {
        let start = if index == 0 { dec.span.start } else { heading.name.start };
        heading.whole = Span { start, end, ..dec.span }.to(heading.whole);
        end = start;
    }
    out.append(&mut own);
}

fn of_value(Rule { pattern, body }: &Rule) -> Vec<Heading> {
    // The `it` of a top-level expression is written nowhere.
    if pattern.span == body.span {
        return Vec::new();
    }
    of_pattern(if matches!(body.kind, ExpKind::Fn(_)) { Kind::Function } else { Kind::Value }, pattern)
}

fn of_recursive(binding: &Recursive) -> Vec<Heading> {
    match binding {
        Recursive::Function(clauses) => vec![heading(Kind::Function, clauses[0].name, Vec::new())],
        Recursive::Value { pattern, lazy, .. } => of_pattern(if *lazy { Kind::Value } else { Kind::Function }, pattern),
    }
}

fn of_pattern(kind: Kind, pattern: &Pat) -> Vec<Heading> {
    let inner = |part| of_pattern(kind, part);
    match &pattern.kind {
        PatKind::Wildcard | PatKind::Constant(_) => Vec::new(),
        PatKind::Id(id) => leaves(kind, id.short().into_iter()),
        PatKind::Record { fields, .. } => fields.iter().flat_map(|(_, field)| inner(field)).collect(),
        PatKind::Tuple(parts) | PatKind::List(parts) | PatKind::Vector(parts) => parts.iter().flat_map(inner).collect(),
        PatKind::Or(sides) => inner(&sides[0]),
        PatKind::Apply(_, argument) => inner(argument),
        PatKind::Typed(typed) => inner(&typed.0),
        PatKind::Layered(id, rest) => [heading(kind, *id, Vec::new())].into_iter().chain(inner(rest)).collect(),
    }
}

fn of_datatypes(Datatypes { bindings, withtype }: &Datatypes) -> Vec<Heading> {
    let datatypes = bindings.iter().map(|binding| {
        heading(Kind::Type, binding.head.name, leaves(Kind::Constructor, binding.constructors.iter().map(|it| it.0)))
    });
    datatypes.chain(leaves(Kind::Type, withtype.iter().map(|binding| binding.head.name))).collect()
}

fn of_structure(structure: &StrExp) -> Vec<Heading> {
    match &structure.kind {
        StrExpKind::Struct(decs) => of_declarations(decs),
        StrExpKind::Id(_) => Vec::new(),
        StrExpKind::Ascribed { structure, .. } | StrExpKind::Apply(_, structure) => of_structure(structure),
        StrExpKind::Let(decs, body) => of_declarations(decs).into_iter().chain(of_structure(body)).collect(),
    }
}

fn of_signature(signature: &SigExp) -> Vec<Heading> {
    match signature {
        SigExp::Sig(specs) => specs.iter().flat_map(of_specification).collect(),
        SigExp::Id(_) => Vec::new(),
        SigExp::Where(inner, _) | SigExp::WhereStructure(inner, _) => of_signature(inner),
    }
}

fn of_specification(spec: &Spec) -> Vec<Heading> {
    let value = |(id, _, ty): &(Id, _, Ty)| {
        let kind = if matches!(ty.kind, TyKind::Arrow(_)) { Kind::Function } else { Kind::Value };
        Heading { whole: id.span.to(ty.span), ..heading(kind, *id, Vec::new()) }
    };
    match spec {
        Spec::Val(descriptions) => descriptions.iter().map(value).collect(),
        Spec::Type { descriptions, .. } => leaves(Kind::Type, descriptions.iter().map(|(head, _)| head.name)),
        Spec::Datatype(datatypes) => of_datatypes(datatypes),
        Spec::Replication(name, _) => leaves(Kind::Type, [*name].into_iter()),
        Spec::Exception(descriptions) => leaves(Kind::Exception, descriptions.iter().map(|it| it.0)),
        Spec::Structure(descriptions) => {
            descriptions.iter().map(|(id, inner)| heading(Kind::Structure, *id, of_signature(inner))).collect()
        }
        Spec::Include(signature, _) => of_signature(signature),
        Spec::ShareTypes(_) | Spec::ShareStructures(_) => Vec::new(),
    }
}
