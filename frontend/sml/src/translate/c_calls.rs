//! `_import`, `_export`, `_symbol` and `_address`, as calls of the runtime that take and give the bits of values.
//!
//! A foreign function named `&name` gives the address of a symbol of C. With `=` after the name the program defines
//! the symbol: as a variable or, if letters follow, as a function on integers (`i`) and reals (`r`), its result last.

use super::c_types::{CFunction, Checked, Parameter, Scalar};
use super::{Translator, unreachable};
use crate::symbol::Symbol;
use crate::syntax::ast::CForm;
use crate::types::Ty;
use tertium_core::diagnostic::Diagnostic;
use tertium_core::{Comparison, Dec, Expr, ExprKind, Name, Prim, Span, Type, TypeKind, Width};

/// How many sequences one call hands to C in place. Any more are copied.
const IN_PLACE: usize = 4;

fn runtime(name: &str, arguments: Vec<Expr>, ty: Type) -> Expr {
    Expr::new(ExprKind::Foreign { name: name.into(), pure: false, arguments }, ty)
}

fn wrap(value: Expr, ty: Type) -> Expr {
    Expr::prim(Prim::Wrap, vec![value], ty)
}

fn imported_address(name: &str) -> Expr {
    Expr::new(ExprKind::Foreign { name: format!("&{name}").into(), pure: true, arguments: Vec::new() }, Type::INT)
}

impl Translator<'_> {
    /// Without a name, the expression is a function of an address.
    pub(super) fn c_expression(&mut self, form: CForm, name: Option<Symbol>, ty: Ty, span: Span) -> Expr {
        let name = name.map(|name| self.elaborator.symbols.name(name));
        self.checked_c_expression(form, name, ty).unwrap_or_else(|fault| {
            if self.warned.insert(span) {
                self.warnings.push(Diagnostic::error("this cannot be shared with C").label(span, fault));
            }
            unreachable(self.ty(ty))
        })
    }

    fn checked_c_expression(&mut self, form: CForm, name: Option<Name>, ty: Ty) -> Checked<Expr> {
        let Some(name) = name else {
            let (pointer, rest) = self.c_arrow(ty)?;
            self.c_pointer(pointer)?;
            let address = self.cx.fresh_var("address", Type::INT);
            let body = self.at_address(form, self.cx.use_var(address), rest)?;
            return Ok(self.cx.lambda(address, body));
        };
        match form {
            CForm::Export => self.export(&name, ty),
            CForm::Symbol { allocated: true } => {
                let (scalar, mut decs) = (self.c_variable(ty)?, Vec::new());
                let address = self.defined_address(&name, "", format!("extern {} {name}", scalar.name))?;
                let address = self.named(address, &mut decs);
                Ok(Expr::let_in(decs, self.at_address(form, address, ty)?))
            }
            _ => self.at_address(form, imported_address(&name), ty),
        }
    }

    /// `address` binds no variable, and may be evaluated many times.
    fn at_address(&mut self, form: CForm, address: Expr, ty: Ty) -> Checked<Expr> {
        let whole = self.ty(ty);
        match form {
            CForm::Import { reentrant } => self.c_function(ty).map(|it| self.import(&it, reentrant, address, whole)),
            CForm::Symbol { .. } => self.c_variable(ty).map(|scalar| self.getter_and_setter(scalar, address, whole)),
            CForm::Address | CForm::Export => self.c_pointer(ty).map(|()| address),
        }
    }

    fn defined_address(&mut self, name: &Name, classes: &str, declaration: String) -> Checked<Expr> {
        if &**name == "main" || name.starts_with("tertium_") {
            return Err(format!("`{name}` is a name of the runtime"));
        }
        let earlier = self.tables.c_exports.entry(name.clone()).or_insert_with(|| declaration.clone());
        if *earlier != declaration {
            return Err(format!("it is already defined as `{earlier}`"));
        }
        Ok(runtime(&format!("&{name}={classes}"), Vec::new(), Type::INT))
    }

    fn bits_of(&mut self, value: Expr) -> Expr {
        match value.ty {
            Type::UNIT => self.cx.sequence(value, Expr::int(0)),
            Type::BOOL => Expr::if_then_else(value, Expr::int(1), Expr::int(0)),
            Type::REAL => Expr::prim(Prim::RealToBits, vec![value], Type::INT),
            Type::REAL32 => wrap(Expr::prim(Prim::RealToBits, vec![value], self.word32()), Type::INT),
            _ => wrap(value, Type::INT),
        }
    }

    /// The value in the low bits.
    fn value_of(&mut self, bits: Expr, ty: Type) -> Expr {
        match ty {
            Type::UNIT => self.cx.sequence(bits, Expr::unit()),
            Type::BOOL => {
                Expr::prim(Prim::Compare(Comparison::NotEqual), vec![wrap(bits, self.word32()), Expr::int(0)], ty)
            }
            Type::REAL => Expr::prim(Prim::RealFromBits, vec![bits], ty),
            Type::REAL32 => Expr::prim(Prim::RealFromBits, vec![wrap(bits, self.word32())], ty),
            _ => wrap(bits, ty),
        }
    }

    fn word32(&mut self) -> Type {
        self.cx.types.intern(TypeKind::Int(Width::U32))
    }

    fn getter_and_setter(&mut self, scalar: Scalar, address: Expr, pair: Type) -> Expr {
        let (ty, size) = (self.cx.part_type(self.cx.part_type(pair, 0), 1), Expr::int(scalar.bytes));
        let (nothing, new) = (self.cx.fresh_var("_", Type::UNIT), self.cx.fresh_var("value", ty));
        let get = self.value_of(runtime("c_load", vec![address.clone(), size.clone()], Type::INT), ty);
        let set = runtime("c_store", vec![address, size, self.bits_of(self.cx.use_var(new))], Type::UNIT);
        Expr::new(ExprKind::Tuple(vec![self.cx.lambda(nothing, get), self.cx.lambda(new, set)]), pair)
    }

    fn import(&mut self, function: &CFunction, reentrant: bool, address: Expr, ty: Type) -> Expr {
        let param = self.cx.fresh_var("arguments", self.cx.part_type(ty, 0));
        let (mut before, mut after, mut in_place, mut copies) = (Vec::new(), Vec::new(), Vec::new(), 0..);
        for (index, &parameter) in (0..).zip(&function.parameters) {
            let whole = self.cx.use_var(param);
            let argument = if function.parameters.len() == 1 { whole } else { self.cx.select(whole, index) };
            let mut next_copy = || Expr::int(copies.next().unwrap_or_default());
            let (passer, operands) = match parameter {
                Parameter::Value(scalar) if scalar.is_real() => ("c_pass_real", vec![self.bits_of(argument)]),
                Parameter::Value(_) => ("c_pass_integer", vec![self.bits_of(argument)]),
                Parameter::Ref => {
                    let contents = self.cx.part_type(argument.ty, 0);
                    let new = self.value_of(runtime("c_cell", vec![next_copy()], Type::INT), contents);
                    after.push(Expr::prim(Prim::Set, vec![argument.clone(), new], Type::UNIT));
                    ("c_pass_cell", vec![self.bits_of(Expr::prim(Prim::Get, vec![argument], contents))])
                }
                // The collector can move a sequence during a callback.
                Parameter::Array(_) | Parameter::Vector(_) if !reentrant && in_place.len() < IN_PLACE => {
                    in_place.push(argument);
                    ("c_pass_sequence", Vec::new())
                }
                Parameter::Array(element) | Parameter::Vector(element) => {
                    let (copy, width) = (next_copy(), Expr::int(element.bytes));
                    if let Parameter::Array(_) = parameter {
                        after.push(runtime("c_copy_back", vec![copy, argument.clone(), width.clone()], Type::UNIT));
                    }
                    ("c_pass_copy", vec![argument, width])
                }
            };
            before.push(runtime(passer, operands, Type::UNIT));
        }
        before.extend(
            function.result.filter(|it| it.is_real()).map(|_| runtime("c_expect_real", Vec::new(), Type::UNIT)),
        );
        let call = if reentrant {
            self.call_library("Callbacks", "call", address, Type::INT, None)
        } else {
            in_place.resize(IN_PLACE, Expr::int(0));
            runtime("c_call", [vec![address], in_place].concat(), Type::INT)
        };
        let mut decs: Vec<Dec> = before.into_iter().map(|step| self.effect(step)).collect();
        let bits = self.named(call, &mut decs);
        decs.extend(after.into_iter().map(|step| self.effect(step)));
        let result = self.value_of(bits, self.cx.part_type(ty, 1));
        self.cx.lambda(param, Expr::let_in(decs, result))
    }

    fn export(&mut self, name: &Name, ty: Ty) -> Checked<Expr> {
        let (exported, nothing) = self.c_arrow(ty)?;
        self.c_unit(nothing)?;
        let CFunction { parameters, result } = self.c_function(exported)?;
        let scalar = |parameter| if let Parameter::Value(scalar) = parameter { Some(scalar) } else { None };
        let Some(parameters) = parameters.into_iter().map(scalar).collect::<Option<Vec<_>>>() else {
            return self.misfit(exported, "takes an object of the heap, which C cannot make; take a pointer");
        };
        let class = |scalar: Option<Scalar>| if scalar.is_some_and(Scalar::is_real) { 'r' } else { 'i' };
        let classes: String = parameters.iter().copied().map(Some).chain([result]).map(class).collect();
        let names: Vec<_> = parameters.iter().map(|scalar| scalar.name).collect();
        let names = if names.is_empty() { "void".into() } else { names.join(", ") };
        let declaration = format!("{} {name}({names})", result.map_or("void", |scalar| scalar.name));
        let address = self.defined_address(name, &classes, declaration)?;

        let exported = self.ty(exported);
        let (function, nothing) = (self.cx.fresh_var("exported", exported), self.cx.fresh_var("_", Type::UNIT));
        let argument = self.callback_argument(self.cx.part_type(exported, 0));
        let answer = self.bits_of(self.cx.apply(self.cx.use_var(function), argument));
        let handler = self.cx.lambda(nothing, answer);
        let entry = self.cx.tuple(vec![address, handler]);
        let register = self.call_library("Callbacks", "export", entry, Type::UNIT, None);
        Ok(self.cx.lambda(function, register))
    }

    fn callback_argument(&mut self, ty: Type) -> Expr {
        let parameter = |index| runtime("c_parameter", vec![Expr::int(index)], Type::INT);
        let TypeKind::Tuple(parts) = self.cx.types[ty].clone() else { return self.value_of(parameter(0), ty) };
        let parts = parts.into_iter().zip(0..).map(|(part, index)| self.value_of(parameter(index), part));
        Expr::new(ExprKind::Tuple(parts.collect()), ty)
    }
}
