//! Copies expressions under a substitution of types, with fresh variables and labels.

use super::equality::Equalities;
use super::limits::Meter;
use super::template::{Binding, Scope, Template, Worklist, is_inert, is_polymorphic};
use crate::diagnostic::Diagnostic;
use crate::{Arm, Case, Context, Dec, Delay, Expr, ExprKind, Handler, Join, Label, Prim, Switch, Try};
use crate::{Type, TypeKind, TypeVar, Var};
use rustc_hash::FxHashMap;
use std::mem::{replace, take};

pub struct Copier<'a> {
    cx: &'a mut Context,
    scope: &'a mut Scope,
    equalities: &'a mut Equalities,
    labels: FxHashMap<Label, Label>,
    substitution: FxHashMap<TypeVar, Type>,
    /// The results of the current substitution.
    substituted: FxHashMap<Type, Type>,
    top_templates: usize,
    pub wanted_at_top: Worklist,
    /// The top-level instances that this unit has added.
    added: Vec<(usize, Vec<Type>)>,
    /// Whether the code at hand has been copied before.
    repeating: bool,
    meter: Meter,
}

impl<'a> Copier<'a> {
    pub fn new(cx: &'a mut Context, scope: &'a mut Scope, equalities: &'a mut Equalities, top: usize) -> Self {
        Copier {
            cx,
            scope,
            equalities,
            labels: FxHashMap::default(),
            substitution: FxHashMap::default(),
            substituted: FxHashMap::default(),
            top_templates: top,
            wanted_at_top: Worklist::new(),
            added: Vec::new(),
            repeating: false,
            meter: Meter::default(),
        }
    }

    /// Forgets the unit's instances if it went over a limit.
    pub fn finish(self) -> Result<(), Diagnostic> {
        let Some(error) = self.meter.exceeded else { return Ok(()) };
        for (template, arguments) in &self.added {
            self.scope.templates[*template].instances.remove(arguments);
        }
        Err(error)
    }

    /// A variable that no instance constrains can be any type, and becomes unit.
    fn ty(&mut self, ty: Type) -> Type {
        if !self.cx.types.has_variables(ty) {
            return ty;
        }
        if let TypeKind::Var(variable) = self.cx.types[ty] {
            return self.substitution.get(&variable).copied().unwrap_or(Type::UNIT);
        }
        if let Some(&known) = self.substituted.get(&ty) {
            return known;
        }
        let kind = self.cx.types[ty].clone().map_children(|part| self.ty(part));
        let result = self.cx.types.intern(kind);
        self.substituted.insert(ty, result);
        result
    }

    fn substituting<T>(&mut self, template: usize, arguments: &[Type], work: impl FnOnce(&mut Self) -> T) -> T {
        if arguments.is_empty() {
            return work(self);
        }
        let pairs = self.scope.templates[template].params.iter().zip(arguments);
        let hidden: Vec<_> = pairs.map(|(&param, &ty)| (param, self.substitution.insert(param, ty))).collect();
        let outer_results = take(&mut self.substituted);
        let result = work(self);
        self.substituted = outer_results;
        for (param, outer) in hidden.into_iter().rev() {
            match outer {
                Some(ty) => self.substitution.insert(param, ty),
                None => self.substitution.remove(&param),
            };
        }
        result
    }

    fn fresh(&mut self, var: Var) -> Var {
        let ty = self.ty(self.cx.vars[var].ty);
        self.cx.fresh_var(self.cx.vars[var].name.clone(), ty)
    }

    fn bind(&mut self, var: Var) -> Var {
        let copy = self.fresh(var);
        self.scope.bindings[var] = Binding::Copy(copy);
        copy
    }

    pub fn declare_template(&mut self, dec: &Dec) -> usize {
        let members = dec.bindings().map(|(var, _)| var).collect();
        self.scope.templates.push(Template { members, params: dec.type_params().to_vec(), ..Template::default() });
        let template = self.scope.templates.len() - 1;
        self.bind_members(template);
        template
    }

    fn bind_members(&mut self, template: usize) {
        for (member, &var) in (0..).zip(&self.scope.templates[template].members) {
            self.scope.bindings[var] = Binding::Member { template: template as u32, member };
        }
    }

    /// The copy of one of a template's variables at these types.
    pub fn instance(&mut self, template: usize, arguments: Vec<Type>, member: usize) -> Var {
        if let Some(copies) = self.scope.templates[template].instances.get(&arguments) {
            return copies[member];
        }
        let members = self.scope.templates[template].members.clone();
        self.meter.check_arguments(&self.cx.types, &self.cx.vars[members[member]].name, &arguments);
        let copies: Vec<Var> =
            self.substituting(template, &arguments, |this| members.iter().map(|&var| this.fresh(var)).collect());
        if template < self.top_templates {
            self.wanted_at_top.insert(template);
            self.added.push((template, arguments.clone()));
        }
        let (entry, copy) = (&mut self.scope.templates[template], copies[member]);
        entry.wanted.push(arguments.clone());
        entry.instances.insert(arguments, copies);
        copy
    }

    pub fn copy_instances(&mut self, template: usize, dec: &Dec) -> Vec<Dec> {
        let mut decs = Vec::new();
        for arguments in take(&mut self.scope.templates[template].wanted) {
            let Template { members, instances, .. } = &self.scope.templates[template];
            let repeating = self.repeating || !decs.is_empty();
            if repeating && !arguments.is_empty() {
                self.meter.count_specialisation(&self.cx.vars[members[0]].name);
            }
            if self.meter.exceeded.is_some() {
                break;
            }
            for (&var, &copy) in members.iter().zip(&instances[&arguments]) {
                self.scope.bindings[var] = Binding::Copy(copy);
            }
            let outer = replace(&mut self.repeating, repeating);
            decs.push(self.substituting(template, &arguments, |this| this.dec(dec)));
            self.repeating = outer;
        }
        self.bind_members(template);
        decs
    }

    fn var(&mut self, var: Var, arguments: &[Type]) -> Var {
        match self.scope.bindings[var] {
            Binding::Copy(copy) => copy,
            Binding::Member { template, member } => {
                let arguments = arguments.iter().map(|&argument| self.ty(argument)).collect();
                self.instance(template as usize, arguments, member as usize)
            }
            Binding::Unbound => unreachable!("`{}` is used outside its scope", self.cx.vars[var].name),
        }
    }

    /// Copies a declaration whose variables are already bound to their copies.
    fn dec(&mut self, dec: &Dec) -> Dec {
        match dec {
            Dec::Val { var, value, .. } => Dec::val(self.var(*var, &[]), self.expr(value)),
            Dec::Rec { bindings, .. } => {
                let bindings = bindings.iter().map(|(var, value)| (self.var(*var, &[]), self.expr(value))).collect();
                Dec::Rec { type_params: Vec::new(), bindings }
            }
        }
    }

    fn let_in(&mut self, decs: &[Dec], body: &Expr) -> Expr {
        let outer_templates = self.scope.templates.len();
        let declare = |dec: &Dec| match dec {
            Dec::Val { var, .. } if !is_polymorphic(dec) && !is_inert(dec) => {
                self.bind(*var);
                None
            }
            _ => Some(self.declare_template(dec)),
        };
        let templates: Vec<Option<usize>> = decs.iter().map(declare).collect();
        let body = self.expr(body);
        let mut copies = Vec::with_capacity(decs.len());
        for (dec, template) in decs.iter().zip(templates).rev() {
            match template {
                Some(template) => copies.extend(self.copy_instances(template, dec)),
                None => copies.push(self.dec(dec)),
            }
        }
        copies.reverse();
        self.scope.templates.truncate(outer_templates);
        Expr::let_in(copies, body)
    }

    fn boxed(&mut self, expr: &Expr) -> Box<Expr> {
        Box::new(self.expr(expr))
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    pub fn expr(&mut self, expr: &Expr) -> Expr {
        use ExprKind as E;
        if self.repeating {
            self.meter.count_expression();
        }
        let ty = self.ty(expr.ty);
        let kind = match &expr.kind {
            E::Var(var, arguments) => E::Var(self.var(*var, arguments), Vec::new()),
            E::Int(_) | E::Real(_) | E::Bytes(_) => expr.kind.clone(),
            E::Tuple(parts) => E::Tuple(self.exprs(parts)),
            E::Select(tuple, index) => E::Select(self.boxed(tuple), *index),
            E::Construct(constructor, payload) => {
                self.equalities.note_constructed(ty);
                E::Construct(*constructor, payload.as_ref().map(|payload| self.boxed(payload)))
            }
            E::Lambda(param, body) => E::Lambda(self.bind(*param), self.boxed(body)),
            E::Apply(function, argument, span) => E::Apply(self.boxed(function), self.boxed(argument), *span),
            E::Let(decs, body) => return self.let_in(decs, body),
            E::Case(case) => E::Case(self.case(case)),
            E::Switch(switch) => E::Switch(self.switch(switch)),
            E::Join(join) => E::Join(self.join(join)),
            E::Jump(label, arguments) => E::Jump(self.labels[label], self.exprs(arguments)),
            E::Prim(Prim::Equal, operands, _) => {
                let (left, right) = (self.expr(&operands[0]), self.expr(&operands[1]));
                return self.equalities.compare(self.cx, left, right);
            }
            E::Prim(prim, arguments, span) => E::Prim(*prim, self.exprs(arguments), *span),
            E::Foreign { name, pure, arguments } => {
                E::Foreign { name: name.clone(), pure: *pure, arguments: self.exprs(arguments) }
            }
            E::Try(it) => E::Try(self.try_catch(it)),
            E::Handler(it) => E::Handler(self.handler(it)),
            E::Delay(it) => {
                E::Delay(Box::new(Delay { body: self.expr(&it.body), name: it.name.clone(), span: it.span }))
            }
        };
        Expr::new(kind, ty)
    }

    fn case(&mut self, case: &Case) -> Box<Case> {
        let scrutinee = self.expr(&case.scrutinee);
        let arms = case.arms.iter().map(|arm| {
            let payload = arm.payload.map(|var| self.bind(var));
            Arm { constructor: arm.constructor, payload, body: self.expr(&arm.body) }
        });
        let arms = arms.collect();
        Box::new(Case { scrutinee, arms, default: case.default.as_ref().map(|default| self.expr(default)) })
    }

    fn switch(&mut self, switch: &Switch) -> Box<Switch> {
        let arms = switch.arms.iter().map(|(value, body)| (*value, self.expr(body))).collect();
        Box::new(Switch { scrutinee: self.expr(&switch.scrutinee), arms, default: self.expr(&switch.default) })
    }

    fn join(&mut self, join: &Join) -> Box<Join> {
        let label = self.cx.fresh_label();
        self.labels.insert(join.label, label);
        let params = join.params.iter().map(|&param| self.bind(param)).collect();
        Box::new(Join { label, params, body: self.expr(&join.body), scope: self.expr(&join.scope) })
    }

    fn try_catch(&mut self, it: &Try) -> Box<Try> {
        let (exception, site) = (self.bind(it.exception), self.bind(it.site));
        Box::new(Try { body: self.expr(&it.body), exception, site, handler: self.expr(&it.handler) })
    }

    fn handler(&mut self, it: &Handler) -> Box<Handler> {
        let (y, x) = (self.bind(it.y), self.bind(it.x));
        Box::new(Handler { y, body: self.expr(&it.body), x, handler: self.expr(&it.handler) })
    }
}
