//! The top level: its variables live in static records, and its code is split into functions of moderate size.

use super::*;
use rustc_hash::FxHashSet;

/// A part of the top level ends with the declaration that takes it past this many variables.
const PART_SIZE: usize = 400;

/// How later entries of the REPL find a top-level variable.
pub enum Export {
    Value(Symbol),
    /// Each stage with its parameters and results.
    Function(Vec<(Symbol, Tys, Tys)>),
}

impl Conversion<'_> {
    pub fn unit(&mut self, unit: &Unit) {
        let closed = self.program.world == World::Closed;
        let (once, reentered) = unit.decs.split_at(if closed { run_once(unit) } else { unit.decs.len() });
        let mut parts = Vec::new();
        for top in once {
            self.declare_global(&top.dec);
            if self.code.function.vars.len() + self.code.function.blocks[self.code.current].body.len() > PART_SIZE {
                parts.push(self.finish_part(true));
            }
        }
        parts.push(self.finish_part(true));
        if !reentered.is_empty() {
            reentered.iter().for_each(|top| self.declare(&top.dec));
            parts.push(self.finish_part(false));
        }

        let uncaught = self.code.block(&[Ty::Ptr, Ty::Ptr]);
        for part in parts {
            self.code.call_for(Callee::Direct(part), Atoms::new(), &[], Cont::Block(uncaught));
        }
        self.code.jump(Cont::Return, &[]);
        let caught = self.code.enter(uncaught);
        if let Some(report) = &unit.on_uncaught {
            // Whatever the report raises in its turn must not leave the program.
            let ignore = self.code.block(&[Ty::Ptr, Ty::Ptr]);
            self.handler = Cont::Block(ignore);
            let args = self.value(report).into_iter().chain(caught).collect();
            self.code.call(Callee::Closure, args, Some(Cont::Return), self.handler);
            self.code.enter(ignore);
        }
        let main = self.finish_part(true);
        self.program.functions[main].name = "main".into();
        self.program.main = Some(main);
        self.program.black_hole = Some(self.builtin_exception(Builtin::BlackHole));
    }

    fn finish_part(&mut self, runs_once: bool) -> Func {
        self.code.jump(Cont::Return, &[]);
        let function = std::mem::replace(&mut self.code, Builder::new("", &[], Tys::new())).function;
        self.program.functions.push(Function { name: "top_level".into(), top_level: runs_once, ..function })
    }

    fn global(&mut self, var: core::Var) -> (Layout, Atom) {
        let (layout, blank) = self.assigned_layout(var);
        (layout, Atom::Static(self.program.new_static(Contents::Record(layout, blank))))
    }

    fn declare_global(&mut self, dec: &Dec) {
        let open = self.program.world == World::Open;
        match dec {
            Dec::Val { .. } => self.declare(dec),
            Dec::Rec { bindings, .. } => self.recursive(bindings, Self::global),
        }
        for (var, _) in dec.bindings() {
            let binding = self.binding(var);
            if let Binding::Value(value) = &binding
                && (open || !binding.is_constant())
            {
                let (layout, record) = self.global(var);
                self.store_fields(layout, record, value);
                self.bindings.insert(var, Binding::Assigned(layout, record));
            }
            if open {
                self.export(var);
            }
        }
    }

    fn export(&mut self, var: core::Var) {
        let export = match self.binding(var) {
            Binding::Function(stages, _) => {
                Export::Function(stages.iter().map(|&stage| self.export_function(stage)).collect())
            }
            Binding::Assigned(_, Atom::Static(record)) => Export::Value(self.export_static(record)),
            _ => unreachable!("a top-level variable is a closed function or is in a static record"),
        };
        self.session.exports.insert(var, export);
    }

    fn export_function(&mut self, id: Func) -> (Symbol, Tys, Tys) {
        let function = &mut self.program.functions[id];
        (self.session.symbol_for(&mut function.linkage), function.param_types(), function.results.clone())
    }

    pub fn export_static(&mut self, object: Static) -> Symbol {
        self.session.symbol_for(&mut self.program.statics[object].linkage)
    }

    pub fn import_static(&mut self, symbol: Symbol) -> Static {
        self.program.statics.push(StaticObject { linkage: Linkage::Import(symbol), contents: Contents::Imported })
    }

    /// Binds a variable of an earlier entry.
    pub fn import(&mut self, var: core::Var) -> Binding {
        let binding = match &self.session.exports[&var] {
            &Export::Value(symbol) => {
                Binding::Assigned(self.assigned_layout(var).0, Atom::Static(self.import_static(symbol)))
            }
            Export::Function(stages) => {
                let stages = stages.iter().map(|(symbol, params, results)| {
                    let function = Function::new(self.cx.vars[var].name.clone(), params, results.clone());
                    self.program.functions.push(Function { linkage: Linkage::Import(*symbol), ..function })
                });
                Binding::Function(stages.collect(), Atoms::new())
            }
        };
        self.bindings.insert(var, binding.clone());
        binding
    }
}

impl Converter {
    fn symbol_for(&mut self, linkage: &mut Linkage) -> Symbol {
        if let Linkage::Export(symbol) | Linkage::Import(symbol) = *linkage {
            return symbol;
        }
        let symbol = self.symbols.push(());
        *linkage = Linkage::Export(symbol);
        symbol
    }
}

/// How many declarations come before the first that might capture a continuation. From that one on, a declaration can
/// run again while closures from its first run are alive, so its variables cannot have one static place.
fn run_once(unit: &Unit) -> usize {
    let mut capturing = FxHashSet::default();
    let first = unit.decs.iter().position(|top| {
        if !top.dec.bindings().any(|(_, value)| mentions_capture(value, &capturing)) {
            return false;
        }
        capturing.extend(top.dec.bindings().map(|(var, _)| var));
        let inert = |value: &Expr| matches!(value.kind, ExprKind::Lambda(..) | ExprKind::Delay(_) | ExprKind::Var(..));
        !top.on_demand && !top.dec.bindings().all(|(_, value)| inert(value))
    });
    first.unwrap_or(unit.decs.len())
}

fn mentions_capture(expr: &Expr, capturing: &FxHashSet<core::Var>) -> bool {
    let mut found = match &expr.kind {
        ExprKind::Var(var, _) => capturing.contains(var),
        ExprKind::Prim(Prim::CallCc, ..) | ExprKind::Handler(_) => true,
        _ => false,
    };
    expr.for_each_child(|child| found = found || mentions_capture(child, capturing));
    found
}
