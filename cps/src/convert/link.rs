//! How the entries of the REPL find each other's variables.

use super::state::{Binding, Conversion, Export, Known, Session};
use crate::ir::{Atom, Atoms, Contents, Function, Layout, Linkage, Static, StaticObject, Symbol, Tys};
use tertium_core::{self as core, TypeKind};

impl Conversion<'_> {
    /// What the variable stands for, here or in an earlier entry.
    pub fn binding(&mut self, var: core::Var) -> Binding {
        self.bindings.get(&var).cloned().unwrap_or_else(|| self.import(var))
    }

    pub fn export(&mut self, var: core::Var) {
        let export = match self.binding(var) {
            Binding::Function(Known { stages, .. }) => {
                let symbol = |&stage| symbol_for(self.session, &mut self.program.functions[stage].linkage);
                Export::Function(stages.iter().map(symbol).collect())
            }
            Binding::Assigned(_, Atom::Static(record)) => Export::Value(self.export_static(record)),
            _ => unreachable!("a variable of the REPL is a closed function or is in a static record"),
        };
        self.session.exports.insert(var, export);
    }

    pub fn export_static(&mut self, object: Static) -> Symbol {
        symbol_for(self.session, &mut self.program.statics[object].linkage)
    }

    pub fn import_static(&mut self, symbol: Symbol, layout: Layout) -> Static {
        self.program
            .statics
            .push(StaticObject { linkage: Linkage::Import(symbol), contents: Contents::Imported(layout) })
    }

    fn import(&mut self, var: core::Var) -> Binding {
        let binding = match self.session.exports[&var].clone() {
            Export::Value(symbol) => {
                let (layout, _) = self.variable_layout(var);
                Binding::Assigned(layout, Atom::Static(self.import_static(symbol, layout)))
            }
            Export::Function(symbols) => Binding::Function(self.import_function(var, &symbols)),
        };
        self.bindings.insert(var, binding.clone());
        binding
    }

    /// Each entry names its types anew, so the stages take their signatures from the variable's type.
    fn import_function(&mut self, var: core::Var, symbols: &[Symbol]) -> Known {
        let core::VarInfo { name, ty } = self.cx.vars[var].clone();
        let (mut params, mut rest) = (Tys::new(), ty);
        let import = |&symbol: &Symbol| {
            let TypeKind::Function(from, to) = self.cx.types[rest] else {
                unreachable!("each stage takes an argument")
            };
            params.extend(self.flat(from));
            rest = to;
            let stage = Function::new(name.clone(), &params, &self.flat(to));
            self.program.functions.push(Function { linkage: Linkage::Import(symbol), ..stage })
        };
        Known { stages: symbols.iter().map(import).collect(), ty, captured: Atoms::new() }
    }
}

fn symbol_for(session: &mut Session, linkage: &mut Linkage) -> Symbol {
    if let Linkage::Export(symbol) | Linkage::Import(symbol) = *linkage {
        return symbol;
    }
    let symbol = session.symbols.push(());
    *linkage = Linkage::Export(symbol);
    symbol
}
