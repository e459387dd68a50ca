//! Type expressions (rules 44 to 49), and the bindings of types and datatypes (rules 27 to 29, 81 and 82).

use super::env::{Binding, Entry, Env, Status, TyStr, Value};
use super::typed::Access;
use super::{Elaborator, counted};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, DatatypeBinding, Datatypes, Id, LongId, TyKind, TypeBinding, TypeHead};
use crate::types::{Class, DatatypeInfo, Equality, Meaning, Rank, Scheme, Ty, TyCon, TyConInfo, TyFun};
use std::rc::Rc;
use tertium_core::Span;
use tertium_core::diagnostic::Diagnostic;

/// A datatype of a group that is being declared.
struct Declared<'a> {
    binding: &'a DatatypeBinding,
    name: TyCon,
    function: TyFun,
    payloads: Vec<Option<Ty>>,
}

impl Elaborator {
    pub(super) fn type_variable(&self, name: Symbol) -> Option<Ty> {
        self.place.type_variables.iter().rfind(|variable| variable.0 == name).map(|variable| variable.1)
    }

    pub(super) fn bind_type_variable(&mut self, name: Symbol) -> Ty {
        let param = self.types.param(name, self.symbols[name].starts_with("''"), Class::ANY);
        self.place.type_variables.push((name, param));
        param
    }

    pub(super) fn ty(&mut self, ty: &ast::Ty) -> Ty {
        match &ty.kind {
            TyKind::Var(name) => {
                self.type_variable(*name).unwrap_or_else(|| self.unbound_type_variable(*name, ty.span))
            }
            TyKind::Record(fields) => {
                let types: Vec<_> = fields.iter().map(|(_, field)| self.ty(field)).collect();
                let Some((shape, order)) = self.sort_fields(fields) else { return Ty::ERROR };
                self.types.record(shape, &order.into_iter().map(|index| types[index]).collect::<Vec<_>>())
            }
            TyKind::Tuple(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.ty(part)).collect();
                self.types.tuple(&parts, &mut self.symbols)
            }
            TyKind::Con(arguments, name) => self.type_application(arguments, name, ty.span),
            TyKind::Arrow(parts) => {
                let (from, to) = (self.ty(&parts[0]), self.ty(&parts[1]));
                self.types.arrow(from, to)
            }
        }
    }

    fn unbound_type_variable(&mut self, name: Symbol, span: Span) -> Ty {
        self.report(|this| {
            let name = &this.symbols[name];
            let error = Diagnostic::error(format!("unbound type variable `{name}`")).label(span, "");
            error.hint(format!("a type's parameters come before its name, as in `{name} t`"))
        });
        Ty::ERROR
    }

    /// Rule 46.
    fn type_application(&mut self, arguments: &[ast::Ty], name: &LongId, span: Span) -> Ty {
        let arguments: Vec<_> = arguments.iter().map(|argument| self.ty(argument)).collect();
        let Some(TyStr { function, .. }) = self.lookup_type(name) else { return Ty::ERROR };
        if function.params.len() != arguments.len() && function.body != Ty::ERROR {
            let (name, takes) = (self.long_name(name), counted(function.params.len(), "argument"));
            let error = Diagnostic::error(format!("the type `{name}` takes {takes}"))
                .label(span, format!("given {}", counted(arguments.len(), "argument")));
            self.report(|_| {
                if arguments.is_empty() { error.hint("arguments come first, as in `int list`") } else { error }
            });
            return Ty::ERROR;
        }
        let arguments = self.types.list(&arguments);
        let ty = self.types.apply(function, arguments);
        self.check_size(span);
        ty
    }

    pub(super) fn type_function(&mut self, params: &[Id], body: &ast::Ty) -> TyFun {
        self.check_distinct(params.iter().copied(), "listed");
        let outer = self.place.type_variables.len();
        self.types.tick();
        let params: Vec<_> = params.iter().map(|param| self.bind_type_variable(param.name)).collect();
        let function = TyFun { params: self.types.list(&params), body: self.ty(body) };
        self.place.type_variables.truncate(outer);
        function
    }

    /// The rank of a new type name. The Basis Library's are as old as any program, whenever they are loaded.
    pub(super) fn new_rank(&mut self) -> Rank {
        if self.place.in_library { 0 } else { self.types.tick() }
    }

    pub(super) fn new_type_name(&mut self, head: &TypeHead, equality: Equality, meaning: Meaning) -> TyCon {
        let (path, rank, Id { name, span }) = (self.place.path, self.new_rank(), head.name);
        let arity = head.params.len();
        self.types.names.push(TyConInfo {
            path,
            name,
            span: Some(span),
            arity,
            equality,
            rank,
            meaning,
            width: None,
            image: None,
        })
    }

    /// Rule 27. The program's own abbreviations are kept, for messages.
    pub(super) fn type_bindings(&mut self, bindings: &[TypeBinding]) -> Vec<Entry> {
        let entry = |TypeBinding { head, ty }: &TypeBinding| {
            let mut function = self.type_function(&head.params, ty);
            if !self.place.in_library && function.body != Ty::ERROR {
                let name = self.new_type_name(head, Equality::Never, Meaning::Abbreviation);
                function = self.types.abbreviated(name, function);
            }
            Entry::new(head.name, Binding::of_type(function))
        };
        bindings.iter().map(entry).collect()
    }

    /// Rules 18 and 72.
    pub(super) fn replication(&mut self, name: Id, original: &LongId) -> Vec<Entry> {
        let erroneous = TyFun { params: Default::default(), body: Ty::ERROR };
        let tystr = self.lookup_type(original).unwrap_or(TyStr { function: erroneous, constructors: None });
        let constructors = tystr.constructors.iter().flat_map(|env| env.entries());
        [Entry::new(name, Binding::Type(tystr.clone()))].into_iter().chain(constructors.cloned()).collect()
    }

    /// Rules 17 and 71: the new type names, and all that is bound. Nothing is left in scope.
    pub(super) fn datatypes(&mut self, datatypes: &Datatypes, specified: bool) -> (Vec<TyCon>, Vec<Entry>) {
        let Datatypes { bindings, withtype } = datatypes;
        let heads = bindings.iter().map(|binding| &binding.head).chain(withtype.iter().map(|binding| &binding.head));
        self.check_distinct(heads.map(|head| head.name), "declared");
        self.check_distinct(bindings.iter().flat_map(|binding| &binding.constructors).map(|it| it.0), "declared");
        let mark = self.scope.mark();
        let mut group: Vec<_> = bindings.iter().map(|binding| self.declare_datatype(binding)).collect();
        let abbreviations = self.type_bindings(withtype);
        abbreviations.iter().for_each(|entry| self.scope.bind(entry.clone()));
        group.iter_mut().for_each(|declared| self.elaborate_payloads(declared, specified));
        self.scope.truncate(mark);
        self.maximise_equality(&group);
        let mut entries = Vec::new();
        group.iter().for_each(|declared| self.define_datatype(declared, specified, &mut entries));
        entries.extend(abbreviations);
        (group.iter().map(|declared| declared.name).collect(), entries)
    }

    fn declare_datatype<'a>(&mut self, binding: &'a DatatypeBinding) -> Declared<'a> {
        self.check_distinct(binding.head.params.iter().copied(), "listed");
        let name = self.new_type_name(&binding.head, Equality::Structural, Meaning::Specified { datatype: true });
        let equalities = binding.head.params.iter().map(|param| self.symbols[param.name].starts_with("''"));
        let function = self.types.function_with(name, equalities);
        self.scope.bind(Entry::new(binding.head.name, Binding::of_type(function)));
        Declared { binding, name, function, payloads: Vec::new() }
    }

    fn elaborate_payloads(&mut self, declared: &mut Declared, specified: bool) {
        let outer = self.place.type_variables.len();
        let names = declared.binding.head.params.iter().map(|param| param.name);
        self.place.type_variables.extend(names.zip(self.types[declared.function.params].iter().copied()));
        for (id, payload) in &declared.binding.constructors {
            self.check_rebindable(*id, true);
            let payload = payload.as_ref().map(|payload| self.ty(payload));
            // An earlier `sharing` may have made a type admit equality.
            declared
                .payloads
                .push(payload.map(|payload| if specified { self.types.realise(payload) } else { payload }));
        }
        self.place.type_variables.truncate(outer);
    }

    /// Section 4.9. In a functor's body, the argument's actual types must not add equality.
    fn maximise_equality(&mut self, group: &[Declared]) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for Declared { name, function, payloads, .. } in group.iter().rev() {
                let mut payloads = payloads.iter().flatten();
                if self.types.names[*name].equality != Equality::Never
                    && !payloads.all(|&body| self.types.admits_equality(TyFun { body, ..*function }))
                {
                    (self.types.names[*name].equality, changed) = (Equality::Never, true);
                }
            }
        }
        if self.place.in_functor && !self.place.in_library {
            for declared in group {
                let equality = &mut self.types.names[declared.name].equality;
                *equality = *self.checked_equality.entry(declared.binding.head.name.span).or_insert(*equality);
            }
        }
    }

    /// Rules 29 and 82.
    fn define_datatype(&mut self, declared: &Declared, specified: bool, entries: &mut Vec<Entry>) {
        let Declared { binding, name, function, payloads } = declared;
        let floor = self.types.floor_of(function.params);
        let ids = binding.constructors.iter().map(|constructor| constructor.0);
        let constructor = |((id, payload), index): ((Id, &Option<Ty>), u32)| {
            let ty = payload.map_or(function.body, |payload| self.types.arrow(payload, function.body));
            let access = if specified { Access::Absent } else { Access::Constructor(index) };
            Entry::new(id, Binding::Value(Value::new(Scheme::new(ty, floor), Status::Constructor, access)))
        };
        let constructors: Rc<Env> = Rc::new(ids.clone().zip(payloads).zip(0..).map(constructor).collect());
        let tystr = TyStr { function: *function, constructors: Some(constructors.clone()) };
        entries.push(Entry::new(binding.head.name, Binding::Type(tystr)));
        entries.extend_from_slice(constructors.entries());
        if !specified {
            let outer = self.place.type_variables.iter().map(|variable| variable.1).collect();
            let constructors = ids.map(|id| id.name).zip(payloads.iter().copied()).collect();
            let info = DatatypeInfo { params: function.params, outer, constructors };
            self.types.names[*name].meaning = Meaning::Datatype(Rc::new(info));
        }
    }
}
