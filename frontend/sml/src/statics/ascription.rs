//! Signature matching (section 5.12, and rules 52 and 53). It makes no code: a value keeps its access, and gets the
//! type arguments that turn its own scheme into the specified one.

use super::env::{Binding, Entry, Env, Signature, Status, Structure, TyStr, Value, View};
use super::lookup::near;
use super::print::Printer;
use super::{Elaborator, counted, realise};
use crate::symbol::Symbol;
use crate::types::{Equality, List, Meaning, Realiser, Ty, TyCon, TyConInfo, TyFun};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;

struct Matcher<'a> {
    elaborator: &'a mut Elaborator,
    bound: &'a [TyCon],
    /// Where the signature is ascribed.
    span: Span,
    path: Vec<Symbol>,
    /// The count of errors before this match.
    faults: usize,
    realiser: Realiser,
    /// For each pair of a specified structure and an actual one that has been met, the second as the first shows it.
    seen: FxHashMap<[*const Structure; 2], Option<Rc<Structure>>>,
}

/// A specification, and the component of the same name.
#[derive(Clone, Copy)]
struct Pair<'a> {
    spec: &'a Entry,
    found: &'a Entry,
}

fn hiding_its_image(info: &TyConInfo) -> Meaning {
    let datatype = matches!(info.meaning, Meaning::Specified { datatype: true });
    info.image.map_or(Meaning::Specified { datatype }, |hidden| Meaning::Opaque { hidden, datatype })
}

impl Elaborator {
    /// What is seen of `actual` through a signature.
    pub(super) fn ascribe(
        &mut self,
        actual: &Rc<Structure>,
        signature: &Signature,
        opaque: bool,
        span: Span,
    ) -> Rc<Structure> {
        if signature.body.outline().erroneous {
            return Structure::erroneous();
        }
        self.usage.note_match(&signature.body.written, &actual.written);
        let bound = &signature.bound;
        let (path, realiser, seen) = Default::default();
        let mut matcher = Matcher { faults: self.faults, elaborator: self, bound, span, path, realiser, seen };
        matcher.find_realisation(&signature.body, actual);
        for &name in bound {
            let types = &mut matcher.elaborator.types;
            if types.names[name].image.is_none() {
                types.names[name].image = Some(TyFun { body: Ty::ERROR, ..types.function_of(name) });
            }
        }
        let seen = matcher.structure(&signature.body, actual);
        let seen =
            if opaque { self.renew(bound, &seen, hiding_its_image).body } else { self.realise_once(bound, &seen) };
        self.check_size(span);
        seen
    }
}

impl Matcher<'_> {
    fn bound_name(&mut self, function: TyFun) -> Option<TyCon> {
        self.elaborator.types.name_of(function).filter(|name| self.bound.binary_search(name).is_ok())
    }

    /// Gives each bound name the type function that the structure has in its place (section 5.6).
    fn find_realisation(&mut self, wanted: &Rc<Structure>, found: &Rc<Structure>) {
        if self.seen.insert([wanted, found].map(Rc::as_ptr), None).is_some() {
            return;
        }
        if let Some(views) = wanted.common_views(found) {
            let [wanted, found] = views.map(|view| self.elaborator.types.images(view.realisation));
            return wanted.functions.iter().zip(&found.functions).for_each(|(&it, &image)| self.realise_as(it, image));
        }
        let [specs, actual] = [wanted, found].map(|structure| structure.members(&mut self.elaborator.types));
        for spec in specs.entries().iter().filter(|spec| !matches!(spec.binding, Binding::Value(_))) {
            match (&spec.binding, actual.get(spec.key()).map(|found| &found.binding)) {
                (Binding::Type(wanted), Some(Binding::Type(found))) => self.realise_as(wanted.function, found.function),
                (Binding::Structure(wanted), Some(Binding::Structure(found))) => self.find_realisation(wanted, found),
                _ => {}
            }
        }
    }

    fn realise_as(&mut self, wanted: TyFun, image: TyFun) {
        let Some(name) = self.bound_name(wanted) else { return };
        let info = &mut self.elaborator.types.names[name];
        if info.arity == image.params.len() {
            info.image.get_or_insert(image);
        }
    }

    /// A structure with the specified types, not yet realised, and the accesses of the one that is found.
    fn structure(&mut self, wanted: &Rc<Structure>, found: &Rc<Structure>) -> Rc<Structure> {
        let key = [wanted, found].map(Rc::as_ptr);
        if let Some(Some(seen)) = self.seen.get(&key) {
            return seen.clone();
        }
        let written = if wanted.common_views(found).is_some_and(|views| self.views_match(views)) {
            found.written.clone()
        } else {
            let [specs, actual] = [wanted, found].map(|structure| structure.members(&mut self.elaborator.types));
            realise::with_accesses(&wanted.written, &self.enrich(&specs, &actual))
        };
        let seen = Structure::new(written, wanted.view.clone());
        self.seen.insert(key, Some(seen.clone()));
        seen
    }

    /// Whether a view is sure to match a specified one of the same template.
    fn views_match(&mut self, [wanted, found]: [&View; 2]) -> bool {
        let Elaborator { types, symbols, .. } = &mut *self.elaborator;
        let expected = self.realiser.after(types, wanted.realisation);
        if !self.realiser.agree(types, [expected, found.realisation], symbols) {
            return false;
        }
        let [wanted, found] = [wanted, found].map(|view| types.images(view.realisation));
        wanted.functions.iter().zip(&found.functions).all(|(&wanted, &found)| self.has_equality(wanted, found))
    }

    /// Whether a type function admits equality, if that is wanted of it.
    fn has_equality(&mut self, wanted: TyFun, found: TyFun) -> bool {
        let (name, types) = (self.bound_name(wanted), &mut self.elaborator.types);
        name.is_none_or(|name| types.names[name].equality == Equality::Never) || types.admits_equality(found)
    }

    /// Section 5.11.
    fn enrich(&mut self, specs: &Env, actual: &Env) -> Rc<Env> {
        let seen = specs.map(|spec| {
            let Some(found) = actual.get(spec.key()) else {
                if !actual.erroneous {
                    self.missing(spec, specs, actual);
                }
                return spec.binding.clone();
            };
            let pair = Pair { spec, found };
            match (&spec.binding, &found.binding) {
                (Binding::Value(wanted), Binding::Value(value)) => Binding::Value(self.value(pair, wanted, value)),
                (Binding::Type(wanted), Binding::Type(tystr)) => Binding::Type(self.tystr(pair, wanted, tystr)),
                (Binding::Structure(wanted), Binding::Structure(inner)) => {
                    self.path.push(spec.name);
                    let seen = self.structure(wanted, inner);
                    self.path.pop();
                    Binding::Structure(seen)
                }
                _ => spec.binding.clone(),
            }
        });
        self.elaborator.record_match(seen, actual)
    }

    fn shown(&self, name: Symbol) -> String {
        self.elaborator.dotted(self.path.iter().chain([&name]))
    }

    /// An error that is labelled at a component and at its specification, where those are the program's own.
    fn error(&self, message: String, found: Option<&Entry>, has: &str, spec: &Entry, wants: &str) -> Diagnostic {
        let own = |entry: &Entry| entry.span.filter(|span| !self.elaborator.library.owns(span.file));
        // A component that has been seen through this signature before has its specification's place.
        let error = match found.filter(|found| found.span != spec.span).and_then(own) {
            Some(span) => {
                Diagnostic::error(message).label(span, has).label(self.span, "the signature is required here")
            }
            None => Diagnostic::error(message).label(self.span, has),
        };
        match own(spec) {
            Some(span) => error.label(span, format!("specified {wants}")),
            None => error.note(format!("it is specified {wants}")),
        }
    }

    fn misfit(&self, Pair { spec, found }: Pair, fault: &str, has: &str, wants: &str) -> Diagnostic {
        self.error(format!("`{}` {fault}", self.shown(spec.name)), Some(found), has, spec, wants)
    }

    fn report(&mut self, pair: Pair, fault: &str, has: &str, wants: &str) {
        let error = self.misfit(pair, fault, has, wants);
        self.elaborator.report(|_| error);
    }

    fn missing(&mut self, spec: &Entry, specs: &Env, actual: &Env) {
        let (namespace, shown) = (spec.key().0, self.shown(spec.name));
        let noun = match spec.binding {
            // The error about its datatype has said more.
            Binding::Value(Value { status: Status::Constructor, .. }) if self.elaborator.faults > self.faults => return,
            Binding::Value(Value { status: Status::Exception, .. }) => "exception",
            _ => namespace.noun(),
        };
        let wants = match &spec.binding {
            Binding::Value(value) => format!("with type `{}`", Printer::new(self.elaborator).scheme(value.scheme)),
            _ => "by the signature".into(),
        };
        let message = format!("the structure has no {noun} `{shown}`, which its signature requires");
        let error = self.error(message, None, "", spec, &wants);
        self.elaborator.report(|this| {
            let unspecified = actual.entries().iter().filter(|entry| specs.get(entry.key()).is_none());
            let near = near(&this.symbols[spec.name], this.names(namespace, unspecified.clone()));
            let slip = unspecified
                .into_iter()
                .find(|entry| Some(&this.symbols[entry.name]) == near && entry.key().0 == namespace);
            match slip.and_then(|entry| entry.span).filter(|span| !this.library.owns(span.file)) {
                Some(span) => error.label(span, format!("is this meant to be `{}`?", &this.symbols[spec.name])),
                None => error,
            }
        });
    }

    fn value(&mut self, pair: Pair, wanted: &Value, value: &Value) -> Value {
        let arguments = self.instance(pair, wanted, value);
        if arguments.is_some() && wanted.status != Status::Variable && wanted.status != value.status {
            let kind = if wanted.status == Status::Exception { "an exception" } else { "a constructor" };
            self.report(pair, &format!("is not {kind}"), "", &format!("as {kind}"));
        }
        Value { access: value.access, arguments: arguments.unwrap_or_default(), ..*wanted }
    }

    /// The type arguments of a value, in terms of the variables of its specification. A misfit is reported.
    fn instance(&mut self, pair: Pair, wanted: &Value, value: &Value) -> Option<List> {
        let Elaborator { types, symbols, .. } = &mut *self.elaborator;
        let scheme = self.realiser.scheme(types, wanted.scheme);
        if self.realiser.are_alike(types, [scheme, value.scheme], symbols) {
            return Some(value.arguments);
        }
        let (expected, renaming) = types.renamed(scheme);
        let (ty, arguments) = types.instantiate(value.scheme, value.arguments);
        let Err(mismatch) = types.unify(expected, ty, symbols) else {
            return Some(types.renamed_back(arguments, renaming));
        };
        let mut printer = Printer::new(self.elaborator);
        let (wants, has) = (printer.ty(expected), printer.scheme(value.scheme));
        let notes = printer.explain_instance(&mismatch);
        let (has, wants) = (format!("has type `{has}`"), format!("as `{wants}`"));
        let mut error = self.misfit(pair, "does not have its specified type", &has, &wants);
        error.notes.extend(notes);
        self.elaborator.report(|_| error);
        None
    }

    fn tystr(&mut self, pair: Pair, wanted: &TyStr, tystr: &TyStr) -> TyStr {
        let fits = self.type_function(pair, wanted.function, tystr.function);
        let constructors = wanted.constructors.as_ref().map(|specs| match &tystr.constructors {
            _ if !fits => specs.clone(),
            Some(actual) => self.constructors(pair, specs, actual),
            None => {
                self.report(pair, "is not a datatype", "", "as a datatype");
                specs.clone()
            }
        });
        TyStr { function: wanted.function, constructors }
    }

    fn type_function(&mut self, pair: Pair, wanted: TyFun, function: TyFun) -> bool {
        if function.body == Ty::ERROR {
            return false;
        }
        if wanted.params.len() != function.params.len() {
            let [has, wants] = [function, wanted].map(|it| counted(it.params.len(), "parameter"));
            self.report(pair, "has the wrong number of parameters", &format!("has {has}"), &format!("with {wants}"));
            return false;
        }
        let Elaborator { types, symbols, .. } = &mut *self.elaborator;
        let (expected, actual) = (types.realise(wanted.body), types.apply(function, wanted.params));
        if types.unify(expected, actual, symbols).is_err() {
            let mut printer = Printer::new(self.elaborator);
            let (has, wants) = (printer.expansion(actual), printer.expansion(expected));
            self.report(pair, "is not the type that is specified", &format!("is `{has}`"), &format!("as `{wants}`"));
            return false;
        }
        if !self.has_equality(wanted, function) {
            self.report(pair, "does not admit equality", "", "as an equality type");
        }
        true
    }

    fn constructors(&mut self, pair: Pair, specs: &Rc<Env>, actual: &Env) -> Rc<Env> {
        let only_in = |env: &Env, other: &Env| {
            let own = env.entries().iter().filter(|entry| other.get(entry.key()).is_none()).take(5);
            own.map(|entry| format!("`{}`", &self.elaborator.symbols[entry.name])).collect::<Vec<_>>().join(", ")
        };
        let (extra, lacking) = (only_in(actual, specs), only_in(specs, actual));
        if extra.is_empty() && lacking.is_empty() {
            return self.enrich(specs, actual);
        }
        let has = if extra.is_empty() { format!("lacks {lacking}") } else { format!("has {extra}") };
        let wants = if lacking.is_empty() { format!("without {extra}") } else { format!("with {lacking}") };
        self.report(pair, "does not have the constructors that are specified", &has, &wants);
        specs.clone()
    }
}
