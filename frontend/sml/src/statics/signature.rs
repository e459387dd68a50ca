//! Signature expressions and specifications (rules 62 to 84).
//!
//! `where type` and `sharing` give a bound type name an image. The images are substituted in one pass, when the
//! signature expression that binds the name ends.

use super::env::{Binding, Entry, Env, Namespace, Signature, Status, Structure, Value, View};
use super::print::Printer;
use super::scope::{INCOMPLETE, Mark};
use super::typed::Access;
use super::{Elaborator, counted, realise};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Id, LongId, Realisation, SigExp, Spec, TypeHead};
use crate::types::{Equality, Meaning, Realiser, Scheme, Ty, TyCon, TyConInfo, TyFun};
use rustc_hash::FxHashSet;
use std::rc::Rc;
use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;

/// A `sig ... end` that is being elaborated.
struct Open {
    start: Mark,
    /// In ascending order.
    bound: Vec<TyCon>,
    /// The pairs of structures whose types have been shared.
    shared: FxHashSet<[*const Structure; 2]>,
}

fn erroneous() -> Signature {
    Signature { bound: Vec::new(), body: Structure::erroneous() }
}

impl Elaborator {
    /// A signature that will not be extended, so that it can share its type names with its declaration.
    pub(super) fn closed_signature(&mut self, signature: &SigExp) -> Rc<Signature> {
        match signature {
            SigExp::Id(id) => self.named_signature(*id),
            _ => Rc::new(self.at_path(Symbol::EMPTY, |this| this.signature(signature))),
        }
    }

    fn named_signature(&mut self, id: Id) -> Rc<Signature> {
        match self.lookup_short(Namespace::Signature, id) {
            Some(Binding::Signature(signature)) if !self.has_given_up() => signature,
            _ => Rc::new(erroneous()),
        }
    }

    /// Rules 62 to 64. The bound names are new.
    pub(super) fn signature(&mut self, signature: &SigExp) -> Signature {
        match signature {
            SigExp::Sig(specs) => {
                let mut open = Open { start: self.scope.mark(), bound: Vec::new(), shared: FxHashSet::default() };
                specs.iter().for_each(|spec| self.specification(spec, &mut open));
                let body = realise::template(&mut self.types, Rc::new(self.scope.take(open.start, |_| true)));
                self.substitute_images(Signature { bound: open.bound, body })
            }
            SigExp::Id(id) => {
                let named = self.named_signature(*id);
                let renewed = self.renew(&named.bound, &named.body, |info| info.meaning.clone());
                self.check_total_size(id.span);
                renewed
            }
            SigExp::Where(inner, realisations) => {
                let signature = self.signature(inner);
                realisations.iter().for_each(|realisation| self.where_type(&signature, realisation));
                self.substitute_images(signature)
            }
            SigExp::WhereStructure(inner, [id, image]) => {
                let (signature, image) = (self.signature(inner), self.lookup_structure(image));
                let specs = signature.body.members(&mut self.types);
                if let Some(Binding::Structure(own)) = self.lookup_in(&specs, Namespace::Structure, id, 0) {
                    self.where_structure(&signature.bound, [&own, &image], id, &mut FxHashSet::default());
                }
                self.substitute_images(signature)
            }
        }
    }

    /// `body` with new type names, of the given meanings, in place of `bound`.
    pub(super) fn renew(
        &mut self,
        bound: &[TyCon],
        body: &Rc<Structure>,
        meaning: fn(&TyConInfo) -> Meaning,
    ) -> Signature {
        let renew = |&old: &TyCon| {
            let info = self.types.names[old].clone();
            let path = self.qualified(info.path);
            let rank = self.new_rank();
            let new = self.types.names.push(TyConInfo { path, rank, meaning: meaning(&info), image: None, ..info });
            self.types.names[old].image = Some(self.types.function_of(new));
            new
        };
        let renewed = bound.iter().map(renew).collect();
        Signature { bound: renewed, body: self.realise_once(bound, body) }
    }

    /// Substitutes the images of `names`, which then have none again.
    pub(super) fn realise_once(&mut self, names: &[TyCon], body: &Rc<Structure>) -> Rc<Structure> {
        if names.is_empty() {
            return body.clone();
        }
        let body = realise::structure(&mut self.types, &mut Realiser::default(), body);
        names.iter().for_each(|&name| self.types.names[name].image = None);
        body
    }

    fn substitute_images(&mut self, Signature { bound, body }: Signature) -> Signature {
        let (realised, bound): (Vec<_>, _) =
            bound.into_iter().partition(|&name| self.types.names[name].image.is_some());
        Signature { bound, body: self.realise_once(&realised, &body) }
    }

    /// Rules 68 to 78.
    fn specification(&mut self, spec: &Spec, open: &mut Open) {
        let entries = match spec {
            Spec::Val(descriptions) => {
                descriptions.iter().map(|it| self.value_description(it.0, &it.1, &it.2)).collect()
            }
            Spec::Type { equality, descriptions } => {
                for (head, definition) in descriptions {
                    let function = self.type_description(head, definition.as_ref(), *equality, open);
                    self.specify(Entry::new(head.name, Binding::of_type(function)), None, open);
                }
                return;
            }
            Spec::Datatype(datatypes) => {
                let (names, entries) = self.datatypes(datatypes, true);
                open.bound.extend(names);
                entries
            }
            Spec::Replication(name, original) => self.replication(*name, original),
            Spec::Exception(descriptions) => self.simultaneously(descriptions, |this, id, payload| {
                this.check_rebindable(id, true);
                this.exception_constructor(payload.as_ref(), Access::Absent).0
            }),
            Spec::Structure(descriptions) => self.simultaneously(descriptions, |this, id, signature| {
                let Signature { bound, body } = this.within(id.name, |this| this.signature(signature));
                open.bound.extend(bound);
                Binding::Structure(body)
            }),
            Spec::Include(signature, span) => {
                let Signature { bound, body } = self.signature(signature);
                open.bound.extend(bound);
                let env = body.members(&mut self.types);
                if env.erroneous {
                    return self.scope.open(&env);
                }
                return env.entries().iter().for_each(|entry| self.specify(entry.clone(), Some(*span), open));
            }
            Spec::ShareTypes(names) => return self.share_types(names, open),
            Spec::ShareStructures(names) => return self.share_structures(names, open),
        };
        entries.into_iter().for_each(|entry| self.specify(entry, None, open));
    }

    /// Rule 77: nothing is specified twice.
    fn specify(&mut self, entry: Entry, included: Option<Span>, open: &Open) {
        if let Some(first) = self.scope.get_since(entry.key(), open.start)
            && let Some(span) = included.or(entry.span).or(first.span)
        {
            self.report_twice(Id { name: entry.name, span }, first.span, "specified");
        }
        self.record_binding(&entry);
        self.scope.bind(entry);
    }

    /// Rule 79.
    fn value_description(&mut self, id: Id, variables: &[Id], ty: &ast::Ty) -> Entry {
        self.check_rebindable(id, false);
        let TyFun { params, body } = self.type_function(variables, ty);
        let scheme = Scheme::new(body, self.types.floor_of(params));
        Entry::new(id, Binding::Value(Value::new(scheme, Status::Variable, Access::Absent)))
    }

    /// Rules 69, 70 and 80.
    fn type_description(
        &mut self,
        head: &TypeHead,
        definition: Option<&ast::Ty>,
        equality: bool,
        open: &mut Open,
    ) -> TyFun {
        if let Some(ty) = definition {
            return self.type_function(&head.params, ty);
        }
        self.check_distinct(head.params.iter().copied(), "listed");
        let equality = if equality { Equality::Structural } else { Equality::Never };
        let name = self.new_type_name(head, equality, Meaning::Specified { datatype: false });
        open.bound.push(name);
        self.types.function_of(name)
    }

    /// The name among `bound` that a type function is. If there is none, it is reported that `id` cannot be `treated`.
    fn flexible_name(&mut self, function: TyFun, bound: &[TyCon], id: &LongId, treated: &str) -> Option<TyCon> {
        let function = self.types.realise_function(function);
        let name = self.types.name_of(function).filter(|name| bound.binary_search(name).is_ok());
        if name.is_none() && function.body != Ty::ERROR {
            self.report(|this| {
                let shown = this.long_name(id);
                Diagnostic::error(format!(
                    "the type `{shown}` cannot be {treated}: this signature does not leave it open"
                ))
                .label(id.span, format!("already defined as `{}`", Printer::new(this).ty(function.body)))
            });
        }
        name
    }

    /// Rule 64.
    fn where_type(&mut self, signature: &Signature, Realisation { params, name: id, ty }: &Realisation) {
        let image = self.type_function(params, ty);
        let image = self.types.realise_function(image);
        let specs = signature.body.members(&mut self.types);
        let Some(Binding::Type(tystr)) = self.lookup_in(&specs, Namespace::Type, id, 0) else { return };
        let Some(name) = self.flexible_name(tystr.function, &signature.bound, id, "defined") else { return };
        self.define(name, image, id, ty.span);
    }

    /// Defines each type that the first structure leaves open as its namesake in the second.
    fn where_structure(
        &mut self,
        bound: &[TyCon],
        structures: [&Rc<Structure>; 2],
        id: &LongId,
        seen: &mut FxHashSet<*const Structure>,
    ) {
        if !seen.insert(Rc::as_ptr(structures[0])) {
            return;
        }
        let [env, image] = structures.map(|structure| structure.members(&mut self.types));
        for entry in env.entries() {
            let inner = || LongId { path: [&id.path[..], &[id.name]].concat().into(), name: entry.name, ..*id };
            match (&entry.binding, image.get(entry.key()).map(|other| &other.binding)) {
                (Binding::Type(own), Some(Binding::Type(other))) => {
                    let (own, other) = (self.types.realise_function(own.function), other.function);
                    if let Some(name) = self.types.name_of(own).filter(|name| bound.binary_search(name).is_ok()) {
                        let other = self.types.realise_function(other);
                        self.define(name, other, &inner(), id.span);
                    }
                }
                (Binding::Structure(own), Some(Binding::Structure(other))) => {
                    self.where_structure(bound, [own, other], &inner(), seen)
                }
                _ => {}
            }
        }
    }

    /// Gives a bound name the image that is written at `place`.
    fn define(&mut self, name: TyCon, image: TyFun, id: &LongId, place: Span) {
        let TyConInfo { arity, equality, meaning, .. } = self.types.names[name].clone();
        if image.body == Ty::ERROR {
            return self.types.names[name].image = Some(image);
        }
        if arity != image.params.len() {
            return self
                .error(id.span, format!("the type `{}` takes {}", self.long_name(id), counted(arity, "argument")));
        }
        self.types.names[name].image = Some(image);
        let is_datatype = matches!(meaning, Meaning::Specified { datatype: true });
        let (demand, lack) = if equality != Equality::Never && !self.types.admits_equality(image) {
            ("must admit equality", "this does not")
        } else if is_datatype && self.types.name_of(image).is_none() {
            ("is a datatype", "this is not the name of one")
        } else {
            return;
        };
        self.report(|this| Diagnostic::error(format!("the type `{}` {demand}", this.long_name(id))).label(place, lack));
    }

    /// What the specifications so far bind a name to.
    fn specified(&mut self, namespace: Namespace, id: &LongId, open: &Open) -> Option<Binding> {
        let key = id.path.first().map_or((namespace, id.name), |&first| (Namespace::Structure, first));
        let mut own: Env = self.scope.get_since(key, open.start).cloned().into_iter().collect();
        own.erroneous = self.scope.get(INCOMPLETE).is_some();
        self.lookup_in(&own, namespace, id, 0)
    }

    /// Rule 78.
    fn share_types(&mut self, ids: &[LongId], open: &Open) {
        let mut previous = None;
        for id in ids {
            if let Some(Binding::Type(tystr)) = self.specified(Namespace::Type, id, open)
                && let Some(previous) = previous.replace((tystr.function, id))
            {
                self.share([previous, (tystr.function, id)], open);
            }
        }
    }

    fn share(&mut self, types: [(TyFun, &LongId); 2], open: &Open) {
        let names = types.map(|(function, id)| self.flexible_name(function, &open.bound, id, "shared"));
        let [Some(one), Some(other)] = names else { return };
        if self.types.names[one].arity != self.types.names[other].arity {
            let [left, right] = types.map(|(_, id)| self.long_name(id));
            return self.error(types[1].1.span, format!("`{left}` and `{right}` take different numbers of arguments"));
        }
        self.identify(one, other);
    }

    /// Makes the newer of two bound names stand for the older.
    fn identify(&mut self, one: TyCon, other: TyCon) {
        let (kept, dropped) = (one.min(other), self.types.names[one.max(other)].clone());
        if dropped.equality != Equality::Never {
            self.types.names[kept].equality = dropped.equality;
        }
        if let Meaning::Specified { datatype: true } = dropped.meaning {
            self.types.names[kept].meaning = dropped.meaning;
        }
        if one != other {
            self.types.names[one.max(other)].image = Some(self.types.function_of(kept));
        }
    }

    /// The derived form of Appendix A: every two structures share the types that they both have.
    fn share_structures(&mut self, ids: &[LongId], open: &mut Open) {
        let mut earlier: Vec<(Rc<Structure>, &LongId)> = Vec::new();
        for id in ids {
            let Some(Binding::Structure(env)) = self.specified(Namespace::Structure, id, open) else { continue };
            earlier.iter().for_each(|(other, other_id)| self.share_common([other, &env], [other_id, id], open));
            earlier.push((env, id));
        }
    }

    /// Shares the types of two views of one template. If that takes an error, it stops and gives `None`.
    fn share_views(&mut self, views: [&View; 2], open: &Open) -> Option<()> {
        let images = views.map(|view| self.types.images(view.realisation));
        for &name in views[0].origin.type_names.as_ref()? {
            let [one, other] = images.each_ref().map(|images| {
                let function = self.types.realise_function(images.of(name)?);
                self.types.name_of(function).filter(|name| open.bound.binary_search(name).is_ok())
            });
            self.identify(one?, other?);
        }
        Some(())
    }

    fn share_common(&mut self, structures: [&Rc<Structure>; 2], ids: [&LongId; 2], open: &mut Open) {
        let views = structures[0].common_views(structures[1]);
        if !open.shared.insert(structures.map(Rc::as_ptr)) || views.and_then(|it| self.share_views(it, open)).is_some()
        {
            return;
        }
        let [left, right] = structures.map(|structure| structure.members(&mut self.types));
        for entry in left.entries() {
            let inner_ids =
                || ids.map(|id| LongId { path: [&id.path[..], &[id.name]].concat().into(), name: entry.name, ..*id });
            match (&entry.binding, right.get(entry.key()).map(|other| &other.binding)) {
                (Binding::Type(one), Some(Binding::Type(other))) => {
                    let ids = inner_ids();
                    self.share([(one.function, &ids[0]), (other.function, &ids[1])], open);
                }
                (Binding::Structure(one), Some(Binding::Structure(other))) => {
                    self.share_common([one, other], inner_ids().each_ref(), open)
                }
                _ => {}
            }
        }
    }
}
