//! Checks the invariants of Core, to catch a faulty front end or pass where the fault is made:
//!
//! - every expression has the type that it claims, and every primitive the operands that it takes;
//! - a variable is bound once, is used in its scope, and has as many type arguments as its declaration has parameters;
//! - a jump stays inside its function, thunk or part of a `Handler`;
//! - specialised code has no type variable and no `Prim::Equal`.

mod prim;

use crate::print::{excerpt, type_name};
use crate::{Case, Context, Dec, Expr, ExprKind, Join, Label, Switch, Type, TypeKind, TypeVar, Unit, Var, Width};
use rustc_hash::{FxHashMap, FxHashSet};

type Checked<T = ()> = Result<T, String>;

/// Checks the units of one program in order.
#[derive(Default)]
pub struct Verifier {
    monomorphic: bool,
    /// The variables in scope, with their type parameters.
    scope: FxHashMap<Var, Vec<TypeVar>>,
    bound: FxHashSet<Var>,
}

impl Verifier {
    pub fn polymorphic() -> Self {
        Self::default()
    }

    pub fn monomorphic() -> Self {
        Self { monomorphic: true, ..Self::default() }
    }

    pub fn verify(&mut self, cx: &mut Context, unit: &Unit) -> Checked {
        let mut walk = Walk { cx, verifier: self, labels: FxHashMap::default(), path: Vec::new() };
        walk.unit(unit).map_err(|fault| {
            let names: Vec<&str> = walk.path.iter().rev().take(8).map(|&var| &*walk.cx.vars[var].name).collect();
            format!("{fault}\nin the definition of: {}", names.join(", in "))
        })
    }
}

struct Walk<'a> {
    cx: &'a mut Context,
    verifier: &'a mut Verifier,
    /// The join points in reach, with their parameters' types.
    labels: FxHashMap<Label, Vec<Type>>,
    /// The declarations around the expression at hand.
    path: Vec<Var>,
}

fn require(condition: bool, fault: impl FnOnce() -> String) -> Checked {
    if condition { Ok(()) } else { Err(fault()) }
}

impl Walk<'_> {
    fn unit(&mut self, unit: &Unit) -> Checked {
        unit.decs.iter().try_for_each(|top| self.dec(&top.dec))?;
        let Some(report) = &unit.on_uncaught else { return Ok(()) };
        let caught = self.cx.types.tuple(vec![Type::EXN, Type::SITE]);
        let ty = self.cx.types.function(caught, Type::UNIT);
        self.expr(report)?;
        self.same("the report of uncaught exceptions", report.ty, ty)
    }

    fn same(&self, what: &str, actual: Type, expected: Type) -> Checked {
        require(actual == expected, || {
            let [actual, expected] = [actual, expected].map(|ty| type_name(&self.cx.types, ty));
            format!("{what} has type {actual} and should have type {expected}")
        })
    }

    fn name(&self, var: Var) -> String {
        format!("{}_{}", self.cx.vars[var].name, var.as_u32())
    }

    fn bind(&mut self, var: Var, params: &[TypeVar]) -> Checked {
        self.verifier.scope.insert(var, params.to_vec());
        require(self.verifier.bound.insert(var), || format!("{} is bound twice", self.name(var)))
    }

    fn under(&mut self, vars: &[Var], body: &Expr) -> Checked {
        vars.iter().try_for_each(|&var| self.bind(var, &[]))?;
        self.expr(body)?;
        vars.iter().for_each(|var| _ = self.verifier.scope.remove(var));
        Ok(())
    }

    /// Checks code that no jump may leave.
    fn enclosed(&mut self, vars: &[Var], body: &Expr) -> Checked {
        let labels = std::mem::take(&mut self.labels);
        self.under(vars, body)?;
        self.labels = labels;
        Ok(())
    }

    fn dec(&mut self, dec: &Dec) -> Checked {
        let is_recursive = matches!(dec, Dec::Rec { .. });
        require(dec.type_params().is_empty() || !self.verifier.monomorphic, || "type parameters remain".into())?;
        require(dec.bindings().next().is_some(), || "a recursive group is empty".into())?;
        if is_recursive {
            self.verifier.scope.extend(dec.bindings().map(|(var, _)| (var, Vec::new())));
        }
        for (var, value) in dec.bindings() {
            self.path.push(var);
            let is_delayed = matches!(value.kind, ExprKind::Lambda(..) | ExprKind::Delay(_));
            require(is_delayed || !is_recursive, || "a recursive value is no function or thunk".into())?;
            self.expr(value)?;
            self.same("the value bound", value.ty, self.cx.vars[var].ty)?;
            self.path.pop();
        }
        dec.bindings().try_for_each(|(var, _)| self.bind(var, dec.type_params()))
    }

    fn expr(&mut self, expr: &Expr) -> Checked {
        self.parts(expr)?;
        self.node(expr).map_err(|fault| format!("{fault}\nat: {}", excerpt(self.cx, expr)))
    }

    /// Checks the parts of an expression, each in its scope.
    fn parts(&mut self, expr: &Expr) -> Checked {
        match &expr.kind {
            ExprKind::Lambda(param, body) => self.enclosed(&[*param], body),
            ExprKind::Delay(delay) => self.enclosed(&[], &delay.body),
            ExprKind::Handler(it) => {
                self.enclosed(&[it.y], &it.body).and_then(|()| self.enclosed(&[it.x], &it.handler))
            }
            ExprKind::Try(it) => self.expr(&it.body).and_then(|()| self.under(&[it.exception, it.site], &it.handler)),
            ExprKind::Let(decs, body) => {
                decs.iter().try_for_each(|dec| self.dec(dec))?;
                self.expr(body)?;
                decs.iter().flat_map(Dec::bindings).for_each(|(var, _)| _ = self.verifier.scope.remove(&var));
                Ok(())
            }
            ExprKind::Case(case) => {
                self.expr(&case.scrutinee)?;
                case.arms.iter().try_for_each(|arm| self.under(arm.payload.as_slice(), &arm.body))?;
                case.default.iter().try_for_each(|default| self.expr(default))
            }
            ExprKind::Join(join) => self.join(join),
            _ => {
                let mut result = Ok(());
                expr.for_each_child(|part| {
                    result = std::mem::replace(&mut result, Ok(())).and_then(|()| self.expr(part))
                });
                result
            }
        }
    }

    fn join(&mut self, join: &Join) -> Checked {
        let types = join.params.iter().map(|&param| self.cx.vars[param].ty).collect();
        require(self.labels.insert(join.label, types).is_none(), || format!("{} is bound twice", join.label))?;
        self.expr(&join.scope)?;
        self.labels.remove(&join.label);
        self.under(&join.params, &join.body)
    }

    /// Checks that an expression fits the types of its parts.
    fn node(&mut self, expr: &Expr) -> Checked {
        let ty = expr.ty;
        require(!self.verifier.monomorphic || !self.cx.types.has_variables(ty), || "a type variable remains".into())?;
        let computed = match &expr.kind {
            ExprKind::Var(var, arguments) => self.instance(*var, arguments)?,
            ExprKind::Int(value) => return self.integer(*value, ty),
            ExprKind::Real(_) if ty == Type::REAL32 => ty,
            ExprKind::Real(_) => Type::REAL,
            ExprKind::Bytes(_) => Type::BYTES,
            ExprKind::Tuple(parts) => self.cx.types.tuple(parts.iter().map(|part| part.ty).collect()),
            ExprKind::Select(tuple, index) => match &self.cx.types[tuple.ty] {
                TypeKind::Tuple(fields) if (*index as usize) < fields.len() => fields[*index as usize],
                _ => return Err(format!("{} has no field {index}", type_name(&self.cx.types, tuple.ty))),
            },
            ExprKind::Construct(constructor, payload) => {
                return self.payload(ty, *constructor, payload.as_ref().map(|payload| payload.ty));
            }
            ExprKind::Lambda(param, body) => self.cx.types.function(self.cx.vars[*param].ty, body.ty),
            ExprKind::Apply(function, argument, _) => {
                let expected = self.cx.types.function(argument.ty, ty);
                return self.same("the function", function.ty, expected);
            }
            ExprKind::Let(_, body) => body.ty,
            ExprKind::Case(case) => return self.case(case, ty),
            ExprKind::Switch(switch) => return self.switch(switch, ty),
            ExprKind::Join(join) => self.same("the join point's body", join.body.ty, ty).map(|()| join.scope.ty)?,
            ExprKind::Jump(label, arguments) => return self.jump(*label, arguments),
            ExprKind::Prim(prim, arguments, _) => return self.prim(*prim, arguments, ty),
            ExprKind::Foreign { arguments, .. } => return self.foreign(arguments, ty),
            ExprKind::Try(it) => {
                self.same("the exception", self.cx.vars[it.exception].ty, Type::EXN)?;
                self.same("the site", self.cx.vars[it.site].ty, Type::SITE)?;
                self.same("the handler", it.handler.ty, ty).map(|()| it.body.ty)?
            }
            ExprKind::Handler(it) => {
                let packet_maker = self.cx.types.function(self.cx.vars[it.x].ty, Type::PACKET);
                self.same("the handler's name", self.cx.vars[it.y].ty, packet_maker)?;
                self.same("the handler", it.handler.ty, ty).map(|()| it.body.ty)?
            }
            ExprKind::Delay(delay) => self.cx.types.intern(TypeKind::Lazy(delay.body.ty)),
        };
        self.same("the expression", ty, computed)
    }

    fn instance(&mut self, var: Var, arguments: &[Type]) -> Checked<Type> {
        let params = self.verifier.scope.get(&var).ok_or_else(|| format!("{} is not in scope", self.name(var)))?;
        require(params.len() == arguments.len(), || {
            format!("{} takes {} type arguments here and has {}", self.name(var), params.len(), arguments.len())
        })?;
        let image = |variable| params.iter().position(|&param| param == variable).map(|at| arguments[at]);
        let declared = self.cx.vars[var].ty;
        Ok(if params.is_empty() { declared } else { self.cx.types.substitute(declared, &image) })
    }

    fn integer(&self, value: i64, ty: Type) -> Checked {
        let fits = match self.cx.types[ty] {
            TypeKind::Int(Width::I8) => i8::try_from(value).is_ok(),
            TypeKind::Int(Width::U8) => u8::try_from(value).is_ok(),
            TypeKind::Int(Width::I16) => i16::try_from(value).is_ok(),
            TypeKind::Int(Width::U16) => u16::try_from(value).is_ok(),
            TypeKind::Int(Width::I32) => i32::try_from(value).is_ok(),
            TypeKind::Int(Width::U32) => u32::try_from(value).is_ok(),
            TypeKind::Int(Width::I64) => true,
            _ => false,
        };
        require(fits, || format!("{value} is no value of type {}", type_name(&self.cx.types, ty)))
    }

    fn payload(&mut self, ty: Type, constructor: u32, given: Option<Type>) -> Checked {
        let Some(declared) = self.cx.types.constructors(ty).get(constructor as usize) else {
            return Err(format!("{} has no constructor {constructor}", type_name(&self.cx.types, ty)));
        };
        let name = declared.name.clone();
        match (given, self.cx.types.payload(ty, constructor)) {
            (Some(given), Some(expected)) => self.same(&format!("the payload of {name}"), given, expected),
            (None, None) => Ok(()),
            (Some(_), None) => Err(format!("{name} has no payload")),
            (None, Some(_)) => Err(format!("{name} needs a payload")),
        }
    }

    fn case(&mut self, case: &Case, ty: Type) -> Checked {
        let matched = case.scrutinee.ty;
        require(matches!(self.cx.types[matched], TypeKind::Data(..)), || "the scrutinee is of no datatype".into())?;
        let mut seen = FxHashSet::default();
        for arm in &case.arms {
            require(seen.insert(arm.constructor), || format!("constructor {} has two arms", arm.constructor))?;
            let known = (arm.constructor as usize) < self.cx.types.constructors(matched).len();
            if arm.payload.is_some() || !known {
                self.payload(matched, arm.constructor, arm.payload.map(|var| self.cx.vars[var].ty))?;
            }
            self.same("an arm", arm.body.ty, ty)?;
        }
        case.default.iter().try_for_each(|default| self.same("the default", default.ty, ty))
    }

    fn switch(&self, switch: &Switch, ty: Type) -> Checked {
        let mut seen = FxHashSet::default();
        for (value, body) in &switch.arms {
            require(seen.insert(value), || format!("{value} has two arms"))?;
            self.integer(*value, switch.scrutinee.ty)?;
            self.same("an arm", body.ty, ty)?;
        }
        self.same("the default", switch.default.ty, ty)
    }

    fn jump(&self, label: Label, arguments: &[Expr]) -> Checked {
        let params = self.labels.get(&label).ok_or_else(|| format!("{label} is out of reach"))?;
        require(params.len() == arguments.len(), || format!("{label} takes {} arguments", params.len()))?;
        arguments.iter().zip(params).try_for_each(|(argument, &param)| self.same("an argument", argument.ty, param))
    }
}
