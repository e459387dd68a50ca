//! Prints Core for people to read.

use crate::{Case, Context, Dec, Expr, ExprKind, Type, TypeKind, Types, Unit, Var};
use std::fmt::{Result, Write};

/// A type can be exponentially larger written out than it is in memory.
const LONGEST_TYPE: usize = 300;
/// Deeper code is indented no further, so that the text grows in step with the program.
const DEEPEST_INDENT: usize = 40;

pub fn unit(cx: &Context, unit: &Unit) -> String {
    let mut printer = Printer { cx, text: Bounded::new(usize::MAX), depth: 0 };
    _ = printer.unit(unit);
    printer.text.text
}

/// The start of an expression.
pub fn excerpt(cx: &Context, expr: &Expr) -> String {
    let mut printer = Printer { cx, text: Bounded::new(800), depth: 1 };
    _ = printer.expr(expr);
    printer.text.text
}

pub fn type_name(types: &Types, ty: Type) -> String {
    let mut text = Bounded::new(LONGEST_TYPE);
    _ = write_type(&mut text, types, ty);
    text.text
}

/// Text whose writer is stopped by an error once it is full.
struct Bounded {
    text: String,
    room: usize,
}

impl Bounded {
    fn new(room: usize) -> Self {
        Bounded { text: String::new(), room }
    }
}

impl Write for Bounded {
    fn write_str(&mut self, piece: &str) -> Result {
        let is_full = self.text.len() > self.room;
        self.text.push_str(if is_full { "…" } else { piece });
        if is_full { Err(std::fmt::Error) } else { Ok(()) }
    }
}

fn write_type(out: &mut Bounded, types: &Types, ty: Type) -> Result {
    let kind = &types[ty];
    let (open, separator, close) = match kind {
        _ if ty == Type::UNIT => return out.write_str("unit"),
        _ if ty == Type::INT => return out.write_str("int"),
        _ if ty == Type::BYTES => return out.write_str("bytes"),
        TypeKind::Var(variable) => return write!(out, "{variable}"),
        TypeKind::Int(width) => return write!(out, "{width:?}"),
        TypeKind::Data(datatype, arguments) => {
            out.write_str(&types.datatypes[*datatype].name)?;
            if arguments.is_empty() { ("", "", "") } else { ("<", ", ", ">") }
        }
        TypeKind::Tuple(_) => ("(", ", ", ")"),
        TypeKind::Function(..) => ("(", " -> ", ")"),
        TypeKind::Ref(_) => ("ref<", "", ">"),
        TypeKind::Array(_) => ("array<", "", ">"),
        TypeKind::Vector(_) => ("vector<", "", ">"),
        TypeKind::Lazy(_) => ("lazy<", "", ">"),
        TypeKind::Cont(_) => ("cont<", "", ">"),
        _ => return out.write_str(&format!("{kind:?}").to_lowercase()),
    };
    out.write_str(open)?;
    for (index, part) in kind.children().enumerate() {
        out.write_str(if index == 0 { "" } else { separator })?;
        write_type(out, types, part)?;
    }
    out.write_str(close)
}

struct Printer<'a> {
    cx: &'a Context,
    text: Bounded,
    depth: usize,
}

impl Printer<'_> {
    fn unit(&mut self, unit: &Unit) -> Result {
        for top in &unit.decs {
            self.dec(&top.dec)?;
            self.text.write_str("\n\n")?;
        }
        unit.on_uncaught.iter().try_for_each(|report| self.block("on uncaught", report))?;
        self.text.write_str("\n")
    }

    fn name(&self, var: Var) -> String {
        format!("{}_{}", self.cx.vars[var].name, var.as_u32())
    }

    fn binders(&self, vars: &[Var]) -> String {
        let binder = |&var: &Var| format!("{}: {}", self.name(var), type_name(&self.cx.types, self.cx.vars[var].ty));
        vars.iter().map(binder).collect::<Vec<_>>().join(", ")
    }

    fn constructor(&self, ty: Type, index: u32) -> &str {
        self.cx.types.constructors(ty).get(index as usize).map_or("?", |constructor| &constructor.name)
    }

    fn line(&mut self) -> Result {
        write!(self.text, "\n{:1$}", "", 2 * self.depth.min(DEEPEST_INDENT))
    }

    /// A heading and an expression, which is indented below it unless it is simple.
    fn block(&mut self, heading: &str, body: &Expr) -> Result {
        use ExprKind::*;
        self.text.write_str(heading)?;
        self.depth += 1;
        match body.kind {
            Let(..) | Case(_) | Switch(_) | Join(_) | Try(_) | Handler(_) => self.line()?,
            _ => self.text.write_str(" ")?,
        }
        self.expr(body)?;
        self.depth -= 1;
        Ok(())
    }

    fn next_block(&mut self, heading: &str, body: &Expr) -> Result {
        self.line()?;
        self.block(heading, body)
    }

    fn dec(&mut self, dec: &Dec) -> Result {
        let params: String = dec.type_params().iter().map(|param| format!("{param} ")).collect();
        let keyword = if matches!(dec, Dec::Rec { .. }) { "rec" } else { "val" };
        for (index, (var, value)) in dec.bindings().enumerate() {
            match index {
                0 => self.block(&format!("{keyword} {params}{} =", self.binders(&[var])), value)?,
                _ => self.next_block(&format!("and {} =", self.binders(&[var])), value)?,
            }
        }
        Ok(())
    }

    fn call<'e>(&mut self, head: &str, arguments: impl IntoIterator<Item = &'e Expr>) -> Result {
        write!(self.text, "{head}(")?;
        self.depth += 1;
        for (index, argument) in arguments.into_iter().enumerate() {
            self.text.write_str(if index == 0 { "" } else { ", " })?;
            self.expr(argument)?;
        }
        self.depth -= 1;
        self.text.write_str(")")
    }

    fn operand(&mut self, expr: &Expr) -> Result {
        match expr.kind {
            ExprKind::Var(..) | ExprKind::Apply(..) | ExprKind::Select(..) | ExprKind::Prim(..) => self.expr(expr),
            _ => self.call("", [expr]),
        }
    }

    fn expr(&mut self, expr: &Expr) -> Result {
        match &expr.kind {
            ExprKind::Var(var, arguments) => {
                self.text.write_str(&self.name(*var))?;
                arguments.iter().try_for_each(|&ty| write!(self.text, "[{}]", type_name(&self.cx.types, ty)))
            }
            ExprKind::Int(value) => write!(self.text, "{value}"),
            ExprKind::Real(value) => write!(self.text, "{value:?}"),
            ExprKind::Bytes(bytes) => write!(self.text, "\"{}\"", bytes.escape_ascii()),
            ExprKind::Tuple(parts) => self.call("", parts),
            ExprKind::Select(tuple, index) => self.operand(tuple).and_then(|()| write!(self.text, ".{index}")),
            ExprKind::Construct(index, payload) => {
                let name = self.constructor(expr.ty, *index).to_owned();
                if payload.is_some() { self.call(&name, payload.as_deref()) } else { self.text.write_str(&name) }
            }
            ExprKind::Lambda(param, body) => self.block(&format!("fn {} =>", self.binders(&[*param])), body),
            ExprKind::Apply(function, argument, _) => {
                self.operand(function).and_then(|()| self.call("", [&**argument]))
            }
            ExprKind::Let(decs, body) => {
                decs.iter().try_for_each(|dec| self.dec(dec).and_then(|()| self.line()))?;
                self.expr(body)
            }
            ExprKind::Case(case) => self.case(case),
            ExprKind::Switch(switch) => {
                self.block("switch", &switch.scrutinee)?;
                switch.arms.iter().try_for_each(|(value, body)| self.next_block(&format!("| {value} =>"), body))?;
                self.next_block("| _ =>", &switch.default)
            }
            ExprKind::Join(join) => {
                self.block(&format!("join {}({}) =", join.label, self.binders(&join.params)), &join.body)?;
                self.line().and_then(|()| self.expr(&join.scope))
            }
            ExprKind::Jump(label, arguments) => self.call(&format!("jump {label}"), arguments),
            ExprKind::Prim(prim, arguments, _) => {
                self.call(&format!("{prim:?}").replace('(', ".").replace(')', ""), arguments)
            }
            ExprKind::Foreign { name, arguments, .. } => self.call(&format!("foreign {name}"), arguments),
            ExprKind::Try(it) => {
                self.block("try", &it.body)?;
                self.next_block(&format!("catch {} =>", self.binders(&[it.exception, it.site])), &it.handler)
            }
            ExprKind::Handler(it) => {
                self.block(&format!("exception {} in", self.name(it.y)), &it.body)?;
                self.next_block(&format!("handle {} =>", self.binders(&[it.x])), &it.handler)
            }
            ExprKind::Delay(delay) => self.block("delay", &delay.body),
        }
    }

    fn case(&mut self, case: &Case) -> Result {
        self.block("case", &case.scrutinee)?;
        for arm in &case.arms {
            let payload = arm.payload.map(|var| format!(" {}", self.name(var))).unwrap_or_default();
            let heading = format!("| {}{payload} =>", self.constructor(case.scrutinee.ty, arm.constructor));
            self.next_block(&heading, &arm.body)?;
        }
        case.default.iter().try_for_each(|default| self.next_block("| _ =>", default))
    }
}
