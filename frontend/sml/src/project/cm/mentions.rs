//! Finds the modules that a source takes from other files.
//!
//! After `open A`, the name `B` may be a structure of `A` or a file's. So the walk keeps the shape of each module:
//! its structures, and theirs. That of a functor is the shape of its result.

use crate::statics::env::{Binding, Key, Namespace, Structure};
use crate::symbol::Symbol;
use crate::syntax::ast::{
    Datatypes, Dec, DecKind, ExceptionBinding, Exp, ExpKind, FunctorBinding, Id, LongId, Pat, PatKind, Recursive, Rule,
    SigExp, Spec, StrExp, StrExpKind, Ty, TyKind, ValDec,
};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use tertium_core::Span;

#[derive(Clone, Default)]
pub enum Shape {
    #[default]
    Flat,
    Written(Rc<Shapes>),
    Elaborated(Rc<Structure>),
}

pub type Shapes = FxHashMap<Key, Shape>;

impl Shape {
    pub fn of(binding: &Binding) -> Shape {
        match binding {
            Binding::Structure(structure) => Shape::Elaborated(structure.clone()),
            Binding::Signature(signature) => Shape::Elaborated(signature.body.clone()),
            _ => Shape::Flat,
        }
    }

    fn part(&self, name: Symbol) -> Shape {
        let key = (Namespace::Structure, name);
        let part = match self {
            Shape::Flat => None,
            Shape::Written(parts) => parts.get(&key).cloned(),
            Shape::Elaborated(structure) => structure.outline().get(key).map(|entry| Shape::of(&entry.binding)),
        };
        part.unwrap_or_default()
    }

    fn parts(&self) -> Vec<(Key, Shape)> {
        match self {
            Shape::Flat => Vec::new(),
            Shape::Written(parts) => parts.iter().map(|(&key, shape)| (key, shape.clone())).collect(),
            Shape::Elaborated(structure) => {
                let members = structure.outline().entries().iter();
                let structures = members.filter(|entry| entry.key().0 == Namespace::Structure);
                structures.map(|entry| (entry.key(), Shape::of(&entry.binding))).collect()
            }
        }
    }
}

/// A mention of a source that must be walked first.
pub struct Waiting {
    pub source: usize,
    pub place: Span,
}

pub type Walked<T = ()> = Result<T, Waiting>;

/// Gives the shapes of what the declarations bind. `outside` is told of each module that they do not.
pub fn walk(decs: &[Dec], outside: &mut dyn FnMut(Key, Span) -> Walked<Shape>) -> Walked<Shapes> {
    let mut walker = Walker { outside, scope: Vec::new() };
    walker.declarations(decs)?;
    Ok(walker.scope.into_iter().collect())
}

struct Walker<'a> {
    outside: &'a mut dyn FnMut(Key, Span) -> Walked<Shape>,
    scope: Vec<(Key, Shape)>,
}

impl Walker<'_> {
    fn lookup(&mut self, namespace: Namespace, Id { name, span }: Id) -> Walked<Shape> {
        match self.scope.iter().rfind(|bound| bound.0 == (namespace, name)) {
            Some((_, shape)) => Ok(shape.clone()),
            None => (self.outside)((namespace, name), span),
        }
    }

    fn named_structure(&mut self, id: &LongId) -> Walked<Shape> {
        let mut path = id.path.iter().copied().chain([id.name]);
        let first = self.lookup(Namespace::Structure, Id { name: path.next().unwrap_or(id.name), span: id.span })?;
        Ok(path.fold(first, |shape, name| shape.part(name)))
    }

    /// The name of a value or a type.
    fn name(&mut self, id: &LongId) -> Walked {
        id.path.first().map_or(Ok(()), |&name| self.lookup(Namespace::Structure, Id { name, span: id.span }).map(drop))
    }

    fn scoped<T>(&mut self, walk: impl FnOnce(&mut Self) -> Walked<T>) -> Walked<T> {
        let mark = self.scope.len();
        walk(self).inspect(|_| self.scope.truncate(mark))
    }

    /// The shape of what `walk` binds.
    fn collecting(&mut self, walk: impl FnOnce(&mut Self) -> Walked) -> Walked<Shape> {
        let mark = self.scope.len();
        walk(self)?;
        Ok(Shape::Written(Rc::new(self.scope.drain(mark..).collect())))
    }

    /// Bindings joined by `and`, none of which sees the others.
    fn bind<T>(&mut self, space: Namespace, items: &[T], walk: fn(&mut Self, &T) -> Walked<(Id, Shape)>) -> Walked {
        let bound = items.iter().map(|item| walk(self, item)).collect::<Walked<Vec<_>>>()?;
        self.scope.extend(bound.into_iter().map(|(id, shape)| ((space, id.name), shape)));
        Ok(())
    }

    fn declarations(&mut self, decs: &[Dec]) -> Walked {
        decs.iter().try_for_each(|dec| self.declaration(dec))
    }

    fn declaration(&mut self, dec: &Dec) -> Walked {
        match &dec.kind {
            DecKind::Val(dec) => self.values(dec),
            DecKind::Type(bindings) => self.types(bindings.iter().map(|binding| &binding.ty)),
            DecKind::Datatype(datatypes) => self.datatypes(datatypes),
            DecKind::Replication(_, original) => self.name(original),
            DecKind::Abstype(datatypes, body) => self.datatypes(datatypes).and_then(|()| self.declarations(body)),
            DecKind::Exception(bindings) => bindings.iter().try_for_each(|(_, binding)| match binding {
                ExceptionBinding::New(payload) => self.types(payload),
                ExceptionBinding::Copy(original) => self.name(original),
            }),
            DecKind::Local(hidden, body) => {
                let start = self.scope.len();
                self.declarations(hidden)?;
                let end = self.scope.len();
                self.declarations(body).map(|()| _ = self.scope.drain(start..end))
            }
            DecKind::Open(names) => {
                let shapes = names.iter().map(|name| self.named_structure(name)).collect::<Walked<Vec<_>>>()?;
                self.scope.extend(shapes.iter().flat_map(Shape::parts));
                Ok(())
            }
            DecKind::Faulty { start: Some(start), .. } => self.declaration(start),
            DecKind::Fixity(..) | DecKind::Faulty { .. } => Ok(()),
            DecKind::Structure(bindings) => {
                self.bind(Namespace::Structure, bindings, |this, (id, body)| Ok((*id, this.structure(body)?)))
            }
            DecKind::Signature(bindings) => self.signatures(Namespace::Signature, bindings),
            DecKind::Functor(bindings) => {
                self.bind(Namespace::Functor, bindings, |this, functor| Ok((functor.name, this.functor(functor)?)))
            }
        }
    }

    fn functor(&mut self, functor: &FunctorBinding) -> Walked<Shape> {
        let parameter = self.signature(&functor.signature)?;
        self.scoped(|this| {
            match functor.parameter {
                Some(id) => this.scope.push(((Namespace::Structure, id.name), parameter)),
                None => this.scope.extend(parameter.parts()),
            }
            this.structure(&functor.body)
        })
    }

    fn structure(&mut self, structure: &StrExp) -> Walked<Shape> {
        match &structure.kind {
            StrExpKind::Struct(decs) => self.collecting(|this| this.declarations(decs)),
            StrExpKind::Id(name) => self.named_structure(name),
            StrExpKind::Ascribed { structure, signature, .. } => {
                self.structure(structure)?;
                self.signature(signature)
            }
            StrExpKind::Apply(functor, argument) => {
                self.structure(argument)?;
                self.lookup(Namespace::Functor, *functor)
            }
            StrExpKind::Let(decs, body) => {
                self.scoped(|this| this.declarations(decs).and_then(|()| this.structure(body)))
            }
        }
    }

    fn signatures(&mut self, namespace: Namespace, bindings: &[(Id, SigExp)]) -> Walked {
        self.bind(namespace, bindings, |this, (id, signature)| Ok((*id, this.signature(signature)?)))
    }

    fn signature(&mut self, signature: &SigExp) -> Walked<Shape> {
        match signature {
            SigExp::Sig(specs) => self.collecting(|this| specs.iter().try_for_each(|spec| this.specification(spec))),
            SigExp::Id(name) => self.lookup(Namespace::Signature, *name),
            SigExp::WhereStructure(signature, [_, image]) => {
                self.named_structure(image)?;
                self.signature(signature)
            }
            SigExp::Where(signature, realisations) => {
                self.types(realisations.iter().map(|realisation| &realisation.ty))?;
                self.signature(signature)
            }
        }
    }

    fn specification(&mut self, spec: &Spec) -> Walked {
        match spec {
            Spec::Val(values) => self.types(values.iter().map(|(_, _, ty)| ty)),
            Spec::Type { descriptions, .. } => self.types(descriptions.iter().flat_map(|(_, ty)| ty)),
            Spec::Datatype(datatypes) => self.datatypes(datatypes),
            Spec::Replication(_, original) => self.name(original),
            Spec::Exception(exceptions) => self.types(exceptions.iter().flat_map(|(_, payload)| payload)),
            Spec::Structure(structures) => self.signatures(Namespace::Structure, structures),
            Spec::Include(signature, _) => self.signature(signature).map(|shape| self.scope.extend(shape.parts())),
            Spec::ShareTypes(_) | Spec::ShareStructures(_) => Ok(()),
        }
    }

    fn datatypes(&mut self, Datatypes { bindings, withtype }: &Datatypes) -> Walked {
        self.types(bindings.iter().flat_map(|binding| &binding.constructors).flat_map(|(_, payload)| payload))?;
        self.types(withtype.iter().map(|binding| &binding.ty))
    }

    fn types<'t>(&mut self, types: impl IntoIterator<Item = &'t Ty>) -> Walked {
        types.into_iter().try_for_each(|ty| self.ty(ty))
    }

    fn ty(&mut self, ty: &Ty) -> Walked {
        match &ty.kind {
            TyKind::Var(_) => Ok(()),
            TyKind::Record(fields) => self.types(fields.iter().map(|(_, ty)| ty)),
            TyKind::Tuple(parts) => self.types(parts),
            TyKind::Con(arguments, name) => self.types(arguments).and_then(|()| self.name(name)),
            TyKind::Arrow(parts) => self.types(&**parts),
        }
    }

    fn values(&mut self, dec: &ValDec) -> Walked {
        self.rules(&dec.plain)?;
        dec.recursive.iter().try_for_each(|binding| match binding {
            Recursive::Value { pattern, body, .. } => self.pattern(pattern).and_then(|()| self.expression(body)),
            Recursive::Function(clauses) => clauses.iter().try_for_each(|clause| {
                clause.arguments.iter().try_for_each(|argument| self.pattern(argument))?;
                self.types(&clause.result)?;
                self.expression(&clause.body)
            }),
        })
    }

    fn rules(&mut self, rules: &[Rule]) -> Walked {
        rules.iter().try_for_each(|rule| self.pattern(&rule.pattern).and_then(|()| self.expression(&rule.body)))
    }

    fn pattern(&mut self, pattern: &Pat) -> Walked {
        match &pattern.kind {
            PatKind::Wildcard | PatKind::Constant(_) => Ok(()),
            PatKind::Id(name) => self.name(name),
            PatKind::Record { fields, .. } => fields.iter().try_for_each(|(_, part)| self.pattern(part)),
            PatKind::Tuple(parts) | PatKind::List(parts) | PatKind::Vector(parts) | PatKind::Or(parts) => {
                parts.iter().try_for_each(|part| self.pattern(part))
            }
            PatKind::Apply(constructor, payload) => self.name(constructor).and_then(|()| self.pattern(payload)),
            PatKind::Typed(typed) => self.pattern(&typed.0).and_then(|()| self.ty(&typed.1)),
            PatKind::Layered(_, inner) => self.pattern(inner),
        }
    }

    fn expressions(&mut self, expressions: &[Exp]) -> Walked {
        expressions.iter().try_for_each(|expression| self.expression(expression))
    }

    fn expression(&mut self, expression: &Exp) -> Walked {
        match &expression.kind {
            ExpKind::Constant(_) | ExpKind::Selector(_) => Ok(()),
            ExpKind::Id(name) => self.name(name),
            ExpKind::Record(fields) => fields.iter().try_for_each(|(_, part)| self.expression(part)),
            ExpKind::Tuple(parts) | ExpKind::List(parts) | ExpKind::Vector(parts) | ExpKind::Sequence(parts) => {
                self.expressions(parts)
            }
            ExpKind::Apply(parts) | ExpKind::Andalso(parts) | ExpKind::Orelse(parts) | ExpKind::While(parts) => {
                self.expressions(&**parts)
            }
            ExpKind::If(parts) => self.expressions(&**parts),
            ExpKind::Let(decs, body) => {
                self.scoped(|this| this.declarations(decs).and_then(|()| this.expression(body)))
            }
            ExpKind::Typed(typed) => self.expression(&typed.0).and_then(|()| self.ty(&typed.1)),
            ExpKind::Handle(body, rules) | ExpKind::Case(body, rules) => {
                self.expression(body).and_then(|()| self.rules(rules))
            }
            ExpKind::Raise(exception) => self.expression(exception),
            ExpKind::Fn(rules) => self.rules(rules),
            ExpKind::External(_, _, ty) | ExpKind::C(_, _, ty) => self.ty(ty),
        }
    }
}
