//! Shorthands for building Core, which work out each expression's type from its parts.

use crate::{Arm, Builtin, Case, Context, Dec, Delay, Expr, ExprKind, Join, Label, Name, Prim, Span, Try};
use crate::{Type, TypeKind, Var, Width};

impl Expr {
    pub fn construct(constructor: u32, payload: Option<Expr>, ty: Type) -> Expr {
        Expr::new(ExprKind::Construct(constructor, payload.map(Box::new)), ty)
    }

    pub fn let_val(var: Var, value: Expr, body: Expr) -> Expr {
        Expr::let_in(vec![Dec::val(var, value)], body)
    }

    pub fn case(scrutinee: Expr, arms: Vec<Arm>, default: Option<Expr>, ty: Type) -> Expr {
        Expr::new(ExprKind::Case(Box::new(Case { scrutinee, arms, default })), ty)
    }

    pub fn join(label: Label, params: Vec<Var>, body: Expr, scope: Expr) -> Expr {
        let ty = scope.ty;
        Expr::new(ExprKind::Join(Box::new(Join { label, params, body, scope })), ty)
    }

    pub fn jump(label: Label, arguments: Vec<Expr>, ty: Type) -> Expr {
        Expr::new(ExprKind::Jump(label, arguments), ty)
    }

    pub fn try_catch(body: Expr, exception: Var, site: Var, handler: Expr) -> Expr {
        let ty = body.ty;
        Expr::new(ExprKind::Try(Box::new(Try { body, exception, site, handler })), ty)
    }

    pub fn builtin_tag(builtin: Builtin) -> Expr {
        Expr::prim(Prim::BuiltinTag(builtin), Vec::new(), Type::EXN_TAG)
    }

    pub fn has_tag(exception: Expr, tag: Expr) -> Expr {
        Expr::prim(Prim::Same, vec![Expr::prim(Prim::TagOf, vec![exception], Type::EXN_TAG), tag], Type::BOOL)
    }

    pub fn raise_builtin(builtin: Builtin, span: Option<Span>, ty: Type) -> Expr {
        let exception = Expr::prim(Prim::MakeExn, vec![Expr::builtin_tag(builtin)], Type::EXN);
        Expr::new(ExprKind::Prim(Prim::Raise, vec![exception], span), ty)
    }
}

impl Context {
    /// A type's immediate part: a tuple's field, a function's argument (0) or result (1), a container's element (0).
    pub fn part_type(&self, ty: Type, index: usize) -> Type {
        self.types[ty].children().nth(index).expect("the operand's type has this part")
    }

    pub fn tuple(&mut self, fields: Vec<Expr>) -> Expr {
        let ty = self.types.tuple(fields.iter().map(|field| field.ty).collect());
        Expr::new(ExprKind::Tuple(fields), ty)
    }

    pub fn select(&self, tuple: Expr, index: u32) -> Expr {
        let ty = self.part_type(tuple.ty, index as usize);
        Expr::new(ExprKind::Select(Box::new(tuple), index), ty)
    }

    pub fn lambda(&mut self, param: Var, body: Expr) -> Expr {
        let ty = self.types.function(self.vars[param].ty, body.ty);
        Expr::new(ExprKind::Lambda(param, Box::new(body)), ty)
    }

    pub fn apply(&self, function: Expr, argument: Expr) -> Expr {
        let ty = self.part_type(function.ty, 1);
        Expr::new(ExprKind::Apply(Box::new(function), Box::new(argument), None), ty)
    }

    /// Evaluates `first` for its effects.
    pub fn sequence(&mut self, first: Expr, second: Expr) -> Expr {
        Expr::let_val(self.fresh_var("_", first.ty), first, second)
    }

    pub fn real_bits(&mut self, real: Expr) -> Expr {
        let ty = if real.ty == Type::REAL { Type::INT } else { self.types.intern(TypeKind::Int(Width::U32)) };
        Expr::prim(Prim::RealToBits, vec![real], ty)
    }

    pub fn delay(&mut self, body: Expr, name: Option<Name>, span: Option<Span>) -> Expr {
        let ty = self.types.intern(TypeKind::Lazy(body.ty));
        Expr::new(ExprKind::Delay(Box::new(Delay { body, name, span })), ty)
    }

    pub fn force(&self, thunk: Expr, span: Option<Span>) -> Expr {
        let ty = self.part_type(thunk.ty, 0);
        Expr::new(ExprKind::Prim(Prim::Force, vec![thunk], span), ty)
    }
}
