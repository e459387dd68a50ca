//! Generates code that writes a value as Standard ML text, guided by its type. The structure `Show` has its helpers.

use super::Translator;
use crate::statics::Elaborator;
use crate::statics::env::{Binding, Entry, Status};
use crate::statics::print::Printer;
use crate::statics::typed::Access;
use crate::types::{Head, List, Meaning, Shape, Ty, TyCon};
use tertium_core::{Arm, Comparison, Dec, Expr, IntOp, Prim, Type, TypeKind, Unit, Var};

#[derive(Clone, Copy)]
struct Style {
    /// The structure of the Basis Library that has the `depth` of datatypes to show, and writes what has a length.
    structure: &'static str,
    /// Stands for a value of an abstract type.
    hidden: &'static str,
    /// Whether vectors and arrays are written as applications.
    applies_sequences: bool,
    /// The parts of the type for which code is made.
    parts: usize,
}

/// Nearly every program declares exceptions, and nearly none prints them, so their printers are kept small.
const OF_EXCEPTIONS: Style = Style { structure: "Show", hidden: "-", applies_sequences: false, parts: 24 };
const OF_BINDINGS: Style = Style { structure: "Echo", hidden: "-", applies_sequences: false, parts: 1000 };
const OF_POLY_ML: Style = Style { structure: "PolyShow", hidden: "?", applies_sequences: true, parts: 2000 };

struct Shower<'a, 'b> {
    translator: &'a mut Translator<'b>,
    style: Style,
    parts_left: usize,
    /// For each datatype met, a function of a depth and a value.
    printers: Vec<(Ty, Var)>,
    definitions: Vec<(Var, Expr)>,
}

fn text(text: &str) -> Expr {
    Expr::bytes(text.as_bytes())
}

impl Translator<'_> {
    /// The `describe` function of an exception that carries a value of this type.
    pub(super) fn describer(&mut self, payload: Ty) -> Expr {
        let exception = self.cx.fresh_var("exception", Type::EXN);
        let value = Expr::prim(Prim::PayloadOf, vec![self.cx.use_var(exception)], self.ty(payload));
        let body = self.show(value, payload, OF_EXCEPTIONS);
        self.cx.lambda(exception, body)
    }

    /// `PolyML.makestring`, at the type that it has where it is named.
    pub(super) fn make_string(&mut self, value: Expr, type_arguments: List) -> Expr {
        self.show(value, self.elaborator.types[type_arguments][0], OF_POLY_ML)
    }

    /// Adds code that prints some bindings as a top level does, with the value of each variable.
    pub fn echo(&mut self, entries: &[Entry], unit: &mut Unit) {
        let mut decs = Vec::new();
        for entry in entries {
            let parts = match &entry.binding {
                Binding::Value(value) if value.status == Status::Variable => {
                    let name = format!("val {} = ", &self.elaborator.symbols[entry.name]);
                    let suffix = format!(" : {}\n", Printer::new(self.elaborator).scheme(value.scheme));
                    let (ty, arguments) = self.elaborator.types.instantiate(value.scheme, value.arguments);
                    let core_type = self.ty(ty);
                    let shown = match value.access {
                        Access::Lazy(_) => text("-"),
                        _ if self.elaborator.types.as_arrow(ty).is_some() => text("fn"),
                        access => {
                            let value = self.value(access, arguments, None, core_type);
                            self.show(value, ty, OF_BINDINGS)
                        }
                    };
                    vec![text(&name), shown, text(&suffix)]
                }
                _ => {
                    Printer::new(self.elaborator).binding(entry).map(|line| text(&(line + "\n"))).into_iter().collect()
                }
            };
            for part in parts {
                let print = self.call_library("Echo", "say", part, Type::UNIT, None);
                decs.push(self.effect(print));
            }
        }
        self.append(decs, unit);
    }

    fn show(&mut self, value: Expr, ty: Ty, style: Style) -> Expr {
        let mut decs = Vec::new();
        let value = self.named(value, &mut decs);
        let (printers, definitions) = Default::default();
        let mut shower = Shower { translator: self, style, parts_left: style.parts, printers, definitions };
        let depth = shower.translator.call_library(style.structure, "depth", Expr::unit(), Type::INT, None);
        let body = shower.show(value, ty, &depth);
        if !shower.definitions.is_empty() {
            decs.push(Dec::Rec { type_params: Vec::new(), bindings: shower.definitions });
        }
        Expr::let_in(decs, body)
    }
}

impl Shower<'_, '_> {
    fn helper(&mut self, structure: &str, name: &str, argument: Expr) -> Expr {
        self.translator.call_library(structure, name, argument, Type::BYTES, None)
    }

    fn join(&mut self, parts: Vec<Expr>) -> Expr {
        let ty = self.translator.cx.types.intern(TypeKind::Vector(Type::BYTES));
        self.helper("Show", "join", Expr::prim(Prim::VectorOf, parts, ty))
    }

    /// `value` has no effect, and may be copied.
    fn show(&mut self, value: Expr, ty: Ty, depth: &Expr) -> Expr {
        let Some(parts_left) = self.parts_left.checked_sub(1) else { return text("...") };
        self.parts_left = parts_left;
        let ty = self.translator.through_signatures(ty);
        let (head, parts) = self.translator.elaborator.types.view(ty);
        let first = self.translator.elaborator.types[parts].first().copied().unwrap_or(Ty::ERROR);

        match head {
            Head::Arrow => text("fn"),
            Head::Record(shape) => self.record(value, ty, shape, depth),
            Head::Con(name) if let Some(width) = self.translator.elaborator.types.names[name].width => self.helper(
                "Show",
                if width.signed { "int" } else { "word" },
                Expr::prim(Prim::Wrap, vec![value], Type::INT),
            ),
            Head::Con(TyCon::INT_INF) => self.helper("IntInf", "toString", value),
            Head::Con(real @ (TyCon::REAL | TyCon::REAL32)) => {
                let digits = self.helper(if real == TyCon::REAL { "Real" } else { "Real32" }, "toString", value);
                self.helper("Show", "real", digits)
            }
            Head::Con(TyCon::CHAR) => self.helper("Show", "char", value),
            Head::Con(TyCon::WIDE_CHAR) => self.helper("WideShow", "char", value),
            Head::Con(TyCon::VECTOR)
                if self.translator.elaborator.types.view(first).0 == Head::Con(TyCon::WIDE_CHAR) =>
            {
                self.helper("WideShow", "string", value)
            }
            Head::Con(TyCon::EXN) => self.helper(self.style.structure, "exn", value),
            Head::Con(TyCon::VECTOR) if self.translator.elaborator.types.view(first).0 == Head::Con(TyCon::CHAR) => {
                self.helper(self.style.structure, "string", value)
            }
            Head::Con(TyCon::LIST) => self.sequence("list", value, first, depth),
            Head::Con(TyCon::VECTOR) => self.sequence("vector", value, first, depth),
            Head::Con(TyCon::ARRAY) => self.sequence("array", value, first, depth),
            Head::Con(TyCon::REF) => {
                let contents = Expr::prim(Prim::Get, vec![value], self.translator.ty(first));
                self.applied("ref", contents, first, depth)
            }
            Head::Con(name) if let Meaning::Datatype(_) = self.translator.elaborator.types.names[name].meaning => {
                self.datatype(value, ty, depth)
            }
            _ => text(self.style.hidden),
        }
    }

    fn record(&mut self, value: Expr, ty: Ty, shape: Shape, depth: &Expr) -> Expr {
        let types = &mut self.translator.elaborator.types;
        let (labels, is_tuple, (_, fields)) = (types.labels(shape).clone(), types.is_tuple(shape), types.view(ty));
        let (mut before, closing) = if is_tuple { ("(", ")") } else { ("{", "}") };
        let mut parts = Vec::new();
        for (index, &label) in labels.iter().enumerate().take(self.parts_left + 1) {
            let label = &self.translator.elaborator.symbols[label];
            parts.push(if is_tuple { text(before) } else { text(&format!("{before}{label} = ")) });
            let field = self.translator.cx.select(value.clone(), index as u32);
            parts.push(self.show(field, self.translator.elaborator.types[fields][index], depth));
            before = ", ";
        }
        if parts.is_empty() {
            return text("()");
        }
        parts.push(text(closing));
        self.join(parts)
    }

    /// Calls the helper `name`, of type `('a -> string) -> 'a sequence -> string`.
    fn sequence(&mut self, name: &str, value: Expr, element: Ty, depth: &Expr) -> Expr {
        let item_type = self.translator.ty(element);
        let item = self.translator.cx.fresh_var("item", item_type);
        let body = self.show(self.translator.cx.use_var(item), element, depth);
        let translator = &mut *self.translator;
        let each = translator.cx.lambda(item, body);
        let rest = translator.cx.types.function(value.ty, Type::BYTES);
        let function = translator.call_generic(self.style.structure, name, element, each, rest);
        translator.cx.apply(function, value)
    }

    /// A constructor with its argument, which is put in parentheses if it may be such an application itself.
    fn applied(&mut self, constructor: &str, argument: Expr, ty: Ty, depth: &Expr) -> Expr {
        let is_atomic = match &self.translator.cx.types[argument.ty] {
            TypeKind::Data(..) => self.translator.elaborator.types.view(ty).0 == Head::Con(TyCon::LIST),
            kind => !matches!(kind, TypeKind::Ref(_) | TypeKind::Exn),
        };
        let types = &mut self.translator.elaborator.types;
        let is_sequence = match types.view(ty) {
            (Head::Con(TyCon::VECTOR), element) => {
                !matches!(types.view(types[element][0]).0, Head::Con(TyCon::CHAR | TyCon::WIDE_CHAR))
            }
            (head, _) => head == Head::Con(TyCon::ARRAY),
        };
        let shown = self.show(argument, ty, depth);
        if is_sequence && self.style.applies_sequences {
            return self.join(vec![text(&format!("{constructor} (")), shown, text(")")]);
        }
        let shown = if is_atomic { shown } else { self.helper("Show", "atom", shown) };
        self.join(vec![text(&format!("{constructor} ")), shown])
    }

    fn datatype(&mut self, value: Expr, ty: Ty, depth: &Expr) -> Expr {
        let Elaborator { types, symbols, .. } = &mut *self.translator.elaborator;
        let known = self.printers.iter().find(|printer| types.unify(printer.0, ty, symbols).is_ok()).map(|it| it.1);
        let Some(printer) = known.or_else(|| self.define_printer(ty, value.ty)) else { return text("...") };
        let cx = &*self.translator.cx;
        cx.apply(cx.apply(cx.use_var(printer), depth.clone()), value)
    }

    fn define_printer(&mut self, ty: Ty, core_type: Type) -> Option<Var> {
        let cx = &mut *self.translator.cx;
        let constructors = cx.types.constructors(core_type).to_vec();
        self.parts_left = self.parts_left.checked_sub(constructors.len() / 2)?;
        let rest = cx.types.function(core_type, Type::BYTES);
        let printer_type = cx.types.function(Type::INT, rest);
        let [printer, depth, value] = [("show", printer_type), ("depth", Type::INT), ("value", core_type)]
            .map(|(name, ty)| cx.fresh_var(name, ty));
        self.printers.push((ty, printer));
        let arms = (0..).zip(&constructors).map(|(index, it)| self.arm(index, &it.name, ty, depth)).collect();
        let cx = &mut *self.translator.cx;
        let body = cx.lambda(value, Expr::case(cx.use_var(value), arms, None, Type::BYTES));
        self.definitions.push((printer, cx.lambda(depth, body)));
        Some(printer)
    }

    fn arm(&mut self, constructor: u32, name: &str, datatype: Ty, depth: Var) -> Arm {
        let Some(ty) = self.translator.payload(datatype, constructor as usize) else {
            return Arm { constructor, payload: None, body: text(name) };
        };
        let (core_type, depth) = (self.translator.ty(ty), self.translator.cx.use_var(depth));
        let payload = self.translator.cx.fresh_var("payload", core_type);
        let deeper = Expr::prim(Prim::Int(IntOp::Sub), vec![depth.clone(), Expr::int(1)], Type::INT);
        let shown = self.applied(name, self.translator.cx.use_var(payload), ty, &deeper);
        let is_spent = Expr::prim(Prim::Compare(Comparison::LessOrEqual), vec![depth, Expr::int(0)], Type::BOOL);
        Arm {
            constructor,
            payload: Some(payload),
            body: Expr::if_then_else(is_spent, text(&format!("{name} ...")), shown),
        }
    }
}
